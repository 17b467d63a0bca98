// The Layout tab: the best layout so far, its figures and its downloads.

import { fill, h } from "../dom.js";
import { sceneOf } from "../drawing/scene.js";
import { Viewer } from "../drawing/viewer.js";
import { downloads } from "./actions.js";
import { answer, figures, legend, withoutLayout } from "./summary.js";

export function layoutTab(watched, signal, alert) {
  const key = h("ul", { class: "legend", "aria-label": "Legend" });
  const viewer = new Viewer(signal, { label: "Layout", caption: key });
  const headline = h("div", { class: "card headline" });
  const details = h("div", { class: "card" });

  function describe() {
    fill(headline, answer(watched));
    if (!watched.result) viewer.show(null, withoutLayout(watched));
  }

  function draw() {
    describe();
    details.hidden = !watched.result;
    if (!watched.result) return;
    const scene = sceneOf(watched.spec, watched.result);
    viewer.show(scene);
    fill(key, legend(watched, scene));
    fill(details, figures(watched));
  }

  watched.on(["job"], describe);
  watched.on(["result"], draw);
  draw();
  const element = h(
    "div",
    { class: "outcome" },
    headline,
    h("div", { class: "card flush drawing" }, viewer.element),
    h("div", { class: "card" }, h("h2", {}, "Download"), downloads(watched, alert)),
    details,
  );
  return { element };
}
