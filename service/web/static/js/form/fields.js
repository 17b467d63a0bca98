// Labelled controls, each tied to one field of the draft. `data-field` holds the path that errors name.

import { button, h, select } from "../dom.js";
import { sentence } from "../words.js";
import { draft } from "./draft.js";
import { KINDS } from "./typed.js";

export const labelled = (label, control, { hint, wide } = {}) =>
  h(
    "div",
    { class: wide ? "field wide" : "field" },
    h("label", { for: control.id }, label),
    control,
    hint && h("p", { class: "hint" }, hint),
  );

export const group = (legend, path, ...children) =>
  h("fieldset", { "data-field": path }, h("legend", {}, legend), children);

/**
 * The controls for one object of the spec, whose path is `prefix`. `owner(create)` returns that object; one that
 * the spec may lack is made only when there is something to put in it.
 */
export function controlsFor(owner, prefix) {
  const pathOf = (name) => (prefix ? `${prefix}.${name}` : name);
  const attributesOf = (name) => ({ id: `field-${pathOf(name)}`, "data-field": pathOf(name) });
  const get = (name) => owner(false)?.[name];

  function set(name, value) {
    if (value === undefined) delete owner(true)[name];
    else owner(true)[name] = value;
  }

  function input(name, kindName, attributes) {
    const kind = KINDS[kindName];
    const common = { ...attributesOf(name), inputmode: kind.inputmode, autocomplete: "off", spellcheck: "false" };
    const control = h(kindName === "points" ? "textarea" : "input", { ...common, ...attributes });
    function read() {
      control.setCustomValidity("");
      try {
        return control.value.trim() ? kind.read(control.value) : undefined;
      } catch (error) {
        control.setCustomValidity(error.message);
        return control.value;
      }
    }
    control.value = get(name) === undefined ? "" : kind.write(get(name));
    if (typeof get(name) === "string") read();
    control.addEventListener("input", () => {
      set(name, read());
      draft.edited();
    });
    return control;
  }

  /** A select whose value "" leaves the field out. */
  function choice(name, options) {
    function choose(value) {
      set(name, value || undefined);
      draft.edited();
    }
    return select(options, get(name) ?? "", choose, attributesOf(name));
  }

  /** A checkbox for a field that is true unless given. */
  function toggle(name, label) {
    function onchange(event) {
      set(name, event.target.checked ? undefined : false);
      draft.edited();
    }
    const box = h("input", { type: "checkbox", checked: get(name) !== false, onchange, ...attributesOf(name) });
    return h("div", { class: "field wide" }, h("label", { class: "check" }, box, label));
  }

  /** A size, whose label is a select of the `measures` that it can be given as. */
  function size(measures) {
    const sized = (measure) =>
      input(measure, "number", { id: `field-${prefix}-size`, "aria-label": sentence(measure) });
    let measure = measures.find((name) => get(name) !== undefined) ?? measures[0];
    let control = sized(measure);
    function remeasure(chosen) {
      set(chosen, get(measure));
      set(measure, undefined);
      measure = chosen;
      const next = sized(measure);
      control.replaceWith(next);
      control = next;
      draft.edited();
    }
    const options = measures.map((name) => [name, sentence(name)]);
    const attributes = { id: `field-${prefix}-measure`, class: "as-label", "aria-label": "Size given as" };
    return h("div", { class: "field" }, select(options, measure, remeasure, attributes), control);
  }

  const field = (label, name, kind, { hint, wide, ...attributes } = {}) =>
    labelled(label, input(name, kind, attributes), { hint, wide });

  return { field, choice, toggle, size };
}

/** One item of a list in the spec, with a button that removes it. The focus then goes to the button `addId`. */
export function itemRow(listName, index, label, addId, ...fields) {
  function remove() {
    draft.spec[listName].splice(index, 1);
    if (listName === "keep_out" && !draft.spec.keep_out.length) delete draft.spec.keep_out;
    draft.reshaped();
    document.getElementById(addId)?.focus();
  }
  const attributes = { class: "row", role: "group", "aria-label": label, "data-field": `${listName}[${index}]` };
  return h(
    "div",
    attributes,
    h("div", { class: "fields" }, fields),
    button("×", remove, { class: "quiet remove", "aria-label": `Remove ${label.toLowerCase()}`, title: "Remove" }),
  );
}

/** A button that adds an item to a list in the spec, and moves the focus to its row. */
export function addButton(label, id, listName, create, beforeShowing) {
  function add() {
    const index = (draft.spec[listName] ??= []).push(create()) - 1;
    beforeShowing?.(index);
    draft.reshaped();
    document.querySelector(`[data-field="${listName}[${index}]"] :is(input, textarea)`)?.focus();
  }
  return button(label, add, { id, class: "add" });
}
