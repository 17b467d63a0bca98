// The form's parts, other than its circles.

import { h } from "../dom.js";
import { MEASURES, isPinned } from "../entries.js";
import { QUESTIONS } from "../questions.js";
import { sentence } from "../words.js";
import { SHAPES, draft } from "./draft.js";
import { addButton, controlsFor, group, itemRow, labelled } from "./fields.js";

const ROUND = ["diameter", "radius"];
const CORNERS = { rows: 6, wide: true, hint: "One corner a line, x then y, in order around the outline." };
const top = controlsFor(() => draft.spec, "");

function radio(name, value, chosen, choose, disabled, ...label) {
  const attributes = { type: "radio", name, id: `${name}-${value}`, checked: value === chosen, disabled };
  return h("label", {}, h("input", { ...attributes, onchange: () => choose(value) }), label);
}

export function questionSection() {
  const card = ([objective, { ask, hint }]) =>
    radio(
      "objective",
      objective,
      draft.spec.objective,
      (value) => draft.ask(value),
      false,
      h("strong", {}, ask),
      " ",
      h("span", { class: "hint" }, hint),
    );
  return group(
    "What do you want to know?",
    "objective",
    h("div", { class: "cards" }, Object.entries(QUESTIONS).map(card)),
  );
}

function containerSizes(shape, sought) {
  const { field, size } = controlsFor(() => draft.spec.container, "container");
  const open = { placeholder: sought && "To be found" };
  if (shape === "rectangle")
    return [field("Width", "width", "number", open), field("Height", "height", "number", open)];
  if (shape === "polygon") return field("Corners", "points", "points", CORNERS);
  if (sought) return null;
  return shape === "square" ? field("Side", "side", "number") : size(ROUND);
}

export function containerSection() {
  const { container, objective } = draft.spec;
  const sought = objective === "min_container";
  const shapes = Object.keys(SHAPES).map((shape) =>
    radio(
      "shape",
      shape,
      container.shape,
      (value) => draft.chooseShape(value),
      sought && shape === "polygon",
      sentence(shape),
    ),
  );
  const units = [["", "None"], ...["mm", "cm", "m", "in", "ft"].map((unit) => [unit, unit])];
  const strip = "For a strip or a roll, give the side that is fixed. With neither, the least area is found.";
  return group(
    objective === "min_sheets" ? "The sheet" : "The container",
    "container",
    h("div", { class: "segments", role: "radiogroup", "aria-label": "Shape" }, shapes),
    h("div", { class: "fields" }, containerSizes(container.shape, sought), labelled("Unit", top.choice("unit", units))),
    sought && h("p", { class: "hint" }, container.shape === "rectangle" ? strip : "Its size is what the search finds."),
    h(
      "div",
      { class: "fields" },
      top.field("Gap between circles", "gap", "number", { placeholder: "0" }),
      top.field("Margin at the edge", "margin", "number", { placeholder: "0" }),
    ),
  );
}

function keepOutRow(region, index) {
  const { field, size } = controlsFor(() => region, `keep_out[${index}]`);
  const fields =
    region.shape === "polygon"
      ? field("Corners", "points", "points", CORNERS)
      : [field("Centre x", "x", "coordinate"), field("Centre y", "y", "coordinate"), size(ROUND)];
  return itemRow("keep_out", index, `Keep-out ${index + 1}`, "add-round", fields);
}

function pinRow(entry, index) {
  const { field, size } = controlsFor(() => entry, `circles[${index}]`);
  return itemRow(
    "circles",
    index,
    `Pinned circle ${index + 1}`,
    "add-pin",
    field("Name", "id", "text", { placeholder: String(index) }),
    field("Centre x", "x", "coordinate"),
    field("Centre y", "y", "coordinate"),
    size(MEASURES),
    draft.spec.objective === "max_value" && field("Value", "value", "number", { placeholder: "Its area" }),
  );
}

export function obstaclesSection() {
  const { keep_out: regions = [], circles } = draft.spec;
  return [
    group(
      "Keep-outs",
      "keep_out",
      h(
        "p",
        { class: "hint" },
        "Holes, clamps and flaws that no circle may enter. x and y count from the lower left corner, or from the " +
          "centre of a round container.",
      ),
      regions.map(keepOutRow),
      h(
        "div",
        { class: "buttons" },
        addButton("Add a round keep-out", "add-round", "keep_out", () => ({ shape: "circle" })),
        addButton("Add a polygon", "add-polygon", "keep_out", () => ({ shape: "polygon" })),
      ),
    ),
    group(
      "Pinned circles",
      null,
      h("p", { class: "hint" }, "Circles that stay where you put them."),
      circles.map((entry, index) => isPinned(entry) && pinRow(entry, index)),
      h(
        "div",
        { class: "buttons" },
        addButton("Add a pinned circle", "add-pin", "circles", () => ({ x: 0, y: 0 })),
      ),
    ),
  ];
}

export function settingsSection() {
  const solver = (create) => (create ? (draft.spec.solver ??= {}) : draft.spec.solver);
  const { field, choice, toggle } = controlsFor(solver, "solver");
  return h(
    "div",
    { class: "fields", "data-field": "solver" },
    top.field("Job name", "name", "text", { wide: true }),
    field("Time limit in seconds", "time_limit", "number", { placeholder: "10" }),
    labelled(
      "Method",
      choice("method", [
        ["", "Fast"],
        ["classic", "Classic, as published"],
      ]),
    ),
    field("Seed", "seed", "whole", { placeholder: "Random" }),
    field("Independent searches", "shards", "whole", { placeholder: "1" }),
    field("Iterations per snapshot", "snapshot_every", "whole", { placeholder: "At each event" }),
    toggle("stop_when_stable", "Stop early when the search keeps finding the same best"),
  );
}
