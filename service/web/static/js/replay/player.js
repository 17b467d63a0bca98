// The replay's controls: play, step, and a slider over the snapshots.

import { button, h } from "../dom.js";
import { sleep } from "../pace.js";

const FRAME = 120;

/** `onmove` is called when `position` has changed; playing waits for the promise that it returns. */
export function createPlayer(signal, onmove) {
  const slider = h("input", { type: "range", min: 0, max: 0, value: 0, "aria-label": "Snapshot" });
  const counter = h("span", { class: "hint figure" });
  const play = button("Play", () => (playing ? pause() : run()), { class: "primary" });
  let playing = null;
  const position = () => slider.valueAsNumber;
  const count = () => (counter.textContent = `${position() + 1} of ${Number(slider.max) + 1}`);

  function moveTo(index) {
    slider.value = index;
    count();
    return onmove();
  }

  function pause() {
    playing = null;
    play.textContent = "Play";
  }

  function seek(index) {
    pause();
    moveTo(index);
  }

  async function run() {
    const turn = (playing = Symbol());
    play.textContent = "Pause";
    let next = position() < slider.max ? position() + 1 : 0;
    for (; playing === turn && next <= slider.max; next++) await Promise.all([moveTo(next), sleep(FRAME)]);
    if (playing === turn) pause();
  }

  function setLength(length) {
    slider.max = length - 1;
    count();
  }

  slider.addEventListener("input", () => seek(position()));
  signal.addEventListener("abort", pause);
  const element = h(
    "div",
    { class: "player" },
    play,
    button("‹", () => seek(position() - 1), { "aria-label": "Previous snapshot" }),
    button("›", () => seek(position() + 1), { "aria-label": "Next snapshot" }),
    slider,
    counter,
  );
  return { element, position, seek, pause, setLength };
}
