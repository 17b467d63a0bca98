// The table of circles. A long list is shown a page at a time.

import { button, h, refill } from "../dom.js";
import { MEASURES, isPinned } from "../entries.js";
import { number } from "../words.js";
import { draft } from "./draft.js";
import { addButton, controlsFor, itemRow } from "./fields.js";

const PAGE = 12;

function entryRow(index) {
  const entry = draft.spec.circles[index];
  const { sizes, optional } = draft.question;
  const { field, size } = controlsFor(() => entry, `circles[${index}]`);
  const limit = (label, name) => field(label, name, "number", { placeholder: "Any" });
  return itemRow(
    "circles",
    index,
    `Circle ${index + 1}`,
    "add-circle",
    field("Name", "id", "text", { placeholder: "Optional" }),
    sizes === "free" ? [limit("Least radius", "min_radius"), limit("Greatest radius", "max_radius")] : size(MEASURES),
    field(optional ? "At most" : "How many", "count", "whole", { placeholder: optional ? "No limit" : "1" }),
    draft.spec.objective === "max_value" && field("Value", "value", "number", { placeholder: "Its area" }),
  );
}

export function circleTable() {
  const element = h("div", { class: "entries" });
  const loose = () => draft.spec.circles.flatMap((entry, index) => (isPinned(entry) ? [] : [index]));
  let page = 0;

  function turnTo(chosen) {
    page = chosen;
    render();
  }

  /** Turn to the page with this entry of the spec. */
  function reveal(index) {
    const wanted = Math.floor(loose().indexOf(index) / PAGE);
    if (wanted >= 0 && wanted !== page) turnTo(wanted);
  }

  function render() {
    const indexes = loose();
    const last = Math.max(0, Math.ceil(indexes.length / PAGE) - 1);
    page = Math.min(page, last);
    const shown = indexes.slice(page * PAGE, (page + 1) * PAGE);
    const range = `${number(page * PAGE + 1)}–${number(page * PAGE + shown.length)} of ${number(indexes.length)}`;
    const pager = h(
      "span",
      { class: "buttons pager" },
      h("span", { class: "hint" }, range),
      button("‹", () => turnTo(page ? page - 1 : last), { id: "earlier-rows", "aria-label": "Earlier rows" }),
      button("›", () => turnTo(page < last ? page + 1 : 0), { id: "later-rows", "aria-label": "Later rows" }),
    );
    refill(
      element,
      draft.question.sizes === "relative" && h("p", { class: "hint" }, "Only the ratios between these sizes matter."),
      shown.map(entryRow),
      h(
        "div",
        { class: "buttons" },
        addButton("Add circles", "add-circle", "circles", () => ({}), reveal),
        last > 0 && pager,
      ),
    );
  }

  return { element, render, reveal };
}
