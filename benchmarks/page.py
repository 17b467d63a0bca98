"""How smooth the web page is with many circles: python -m benchmarks.page [CIRCLES]

Starts a service on loopback, opens a job in headless Chromium, and times the frames of each gesture.
"""

import statistics
import sys
import tempfile

from tests.running import Service
from tests.web.browser import chromium

FRAMES = 120
GESTURE = """async (frame, [name, frames]) => {
    const { x, y, width, height } = frame.getBoundingClientRect();
    const at = (step) => ({ clientX: x + width / 2 + 2 * step, clientY: y + height / 2, cancelable: true });
    const events = {
        hover: (step) => new PointerEvent("pointermove", at(step)),
        zoom: () => new WheelEvent("wheel", { ...at(0), deltaY: -4 }),
        pan: (step) => new KeyboardEvent("keydown", { key: step % 8 < 4 ? "ArrowLeft" : "ArrowRight" }),
    };
    const times = [await new Promise(requestAnimationFrame)];
    for (let step = 0; step < frames; step++) {
        frame.dispatchEvent(events[name](step));
        times.push(await new Promise(requestAnimationFrame));
    }
    return times.slice(1).map((time, step) => time - times[step]);
}"""
REDRAW = """async (frame) => {
    await new Promise(requestAnimationFrame);
    const began = performance.now();
    frame.dispatchEvent(new KeyboardEvent("keydown", { key: "0" }));
    await new Promise(requestAnimationFrame);
    frame.querySelector("canvas").toDataURL("image/jpeg", 0);  // waits for the pixels
    return performance.now() - began;
}"""


def main(count: int) -> None:
    spec = {
        "objective": "max_count",
        "container": {"shape": "rectangle", "width": 1.2 * count**0.5, "height": 0.8 * count**0.5},
        "circles": [{"diameter": 1, "count": count}],
        "solver": {"seed": 1, "max_iterations": 1},
    }
    with tempfile.TemporaryDirectory() as folder, Service(folder, f"sqlite:///{folder}/jobs.sqlite") as service:
        job = service.wait(service.submit(spec))
        with chromium() as browser:
            page = browser.new_page(viewport={"width": 1360, "height": 860})
            page.goto(f"{service.url}/#/jobs/{job['id']}")
            frame = page.get_by_role("application", name="Layout")
            frame.locator("canvas").wait_for()
            redraws = [frame.evaluate(REDRAW) for _ in range(9)]
            print(f"{job['best_value']:,.0f} circles; a whole redraw takes {statistics.median(redraws):.0f} ms")
            for name in ("hover", "zoom", "pan"):
                times = sorted(frame.evaluate(GESTURE, [name, FRAMES]))
                median, slow = statistics.median(times), times[FRAMES * 95 // 100]
                print(f"{name}: {median:.1f} ms a frame, {slow:.1f} ms at the 95th percentile")


if __name__ == "__main__":
    main(int(sys.argv[1]) if len(sys.argv) > 1 else 10_000)
