// The spec as JSON, to see and edit.

import { h } from "../dom.js";
import { parse, pretty, withoutNulls } from "../json.js";
import { afterPause } from "../pace.js";
import { draft, fitsForm } from "./draft.js";

const TYPED = "The form cannot show this spec. It will be sent as typed, unless you change the form.";

export function specEditor(signal) {
  const area = h("textarea", {
    id: "spec-json",
    class: "code",
    rows: 14,
    spellcheck: "false",
    "aria-label": "JSON spec",
  });
  const remark = h("p", { class: "hint", role: "status" });
  /** True while the text is the user's own, and not made from the form. */
  let typed = false;
  let applying = false;

  function refresh() {
    if (typed) return;
    area.value = pretty(draft.spec);
    area.setCustomValidity("");
    remark.textContent = "";
  }

  function apply() {
    let spec;
    typed = true;
    try {
      spec = withoutNulls(parse(area.value));
    } catch (error) {
      area.setCustomValidity(`This is not JSON: ${error.message}`);
      remark.textContent = "";
      return;
    }
    area.setCustomValidity("");
    remark.textContent = fitsForm(spec) ? "" : TYPED;
    if (!fitsForm(spec)) return;
    applying = true;
    draft.replace(spec);
    applying = false;
  }

  const refreshSoon = afterPause(300, refresh);
  function draftEdited() {
    if (applying) return;
    typed = false;
    area.setCustomValidity("");
    if (draft.spec.circles.length > 200) refreshSoon();
    else refresh();
  }

  area.addEventListener("input", apply);
  draft.addEventListener("edit", draftEdited, { signal });
  refresh();
  const element = h("div", { class: "field", "data-field": "" }, area, remark);
  return { element, text: () => (typed ? area.value : JSON.stringify(draft.spec)) };
}
