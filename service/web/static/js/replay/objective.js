// The objective by iteration, with the perturbations and other moves marked.

import { fill, h, svg } from "../dom.js";
import { createChart } from "./chart.js";

const MARKS = {
  perturbed: { label: "Perturbed", shape: "m0 4l-4-7h8z" },
  voted: { label: "Voted", shape: "m-3-3h6v6h-6z" },
  vacancy: { label: "Vacancy", shape: "m0-4l4 4l-4 4l-4-4z" },
  restarted: { label: "Restarted", shape: "m-3 0a3 3 0 1 0 6 0a3 3 0 1 0-6 0z" },
};

function keyItem(kind, shape, label) {
  const sample = svg("svg", { viewBox: "-8 -6 16 12", width: 16, height: 12 }, svg("path", { class: kind, d: `M0 0${shape}` }));
  return h("li", {}, sample, label);
}

export function objectiveFigure(signal, axis, onseek) {
  const title = `${axis} by iteration`;
  const chart = createChart(signal, { label: title, height: 200, onseek });
  const key = h("ul", { class: "legend" });

  function show(snapshots) {
    const series = (name) => snapshots.map((snapshot) => [snapshot.iteration, snapshot[name]]);
    const marks = snapshots
      .filter(({ event }) => event in MARKS)
      .map(({ iteration, value, event }) => ({ x: iteration, y: value, kind: event, shape: MARKS[event].shape }));
    const lines = [{ kind: "current", points: series("value") }, { kind: "best", points: series("best_value"), stepped: true }];
    chart.show({ lines, marks, last: snapshots.at(-1).iteration });
    const used = Object.entries(MARKS).filter(([event]) => marks.some(({ kind }) => kind === event));
    fill(key,
      keyItem("line best", "m-7 0h14", "Best valid"),
      keyItem("line current", "m-7 0h14", "Current point"),
      used.map(([event, { shape, label }]) => keyItem(`event ${event}`, shape, label)));
  }

  const element = h("figure", { class: "card" }, h("figcaption", {}, title), chart.element, key);
  return { element, show, point: chart.point };
}
