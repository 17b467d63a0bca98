// The spec being written. The form and the JSON editor are two views of it.

import { MEASURES, isPinned } from "../entries.js";
import { isRecord, parse } from "../json.js";
import { QUESTIONS } from "../questions.js";
import { withStorage } from "../storage.js";

const STORED = "pcpack.draft";

export const SHAPES = {
  rectangle: { width: 600, height: 400 },
  square: { side: 500 },
  circle: { diameter: 500 },
  polygon: {
    points: [
      [0, 0],
      [600, 0],
      [600, 200],
      [300, 200],
      [300, 400],
      [0, 400],
    ],
  },
};

const firstSpec = () => ({
  objective: "max_count",
  unit: "mm",
  container: { shape: "rectangle", ...SHAPES.rectangle },
  circles: [{ diameter: 60 }],
});

/** Can the form show this? What it cannot is still sent as typed, for the service to judge. */
export function fitsForm(spec) {
  const isList = (value) => Array.isArray(value) && value.every(isRecord);
  const known = (table, name) => typeof name === "string" && Object.hasOwn(table, name);
  return (
    isRecord(spec) &&
    known(QUESTIONS, spec.objective) &&
    known(SHAPES, spec.container?.shape) &&
    isList(spec.circles) &&
    isList(spec.keep_out ?? []) &&
    isRecord(spec.solver ?? {})
  );
}

/** Sends "edit" after every change, and before it "reshape" where the form's controls are no longer right. */
class Draft extends EventTarget {
  spec = firstSpec();
  /** Fields that the present question or shape has no use for, kept in case the user goes back. */
  #aside = new WeakMap();
  #containers = {};
  #fileName;

  get question() {
    return QUESTIONS[this.spec.objective];
  }

  edited() {
    this.dispatchEvent(new Event("edit"));
  }

  reshaped() {
    this.dispatchEvent(new Event("reshape"));
    this.edited();
  }

  replace(spec = firstSpec()) {
    this.spec = spec;
    this.#containers = {};
    this.reshaped();
  }

  ask(objective) {
    const wasSought = this.spec.objective === "min_container";
    this.spec.objective = objective;
    const sought = objective === "min_container";
    if (sought && this.spec.container.shape === "polygon") this.#useShape("circle");
    if (sought || wasSought) this.#adaptContainer();
    this.#adaptEntries();
    this.reshaped();
  }

  chooseShape(shape) {
    this.#useShape(shape);
    this.#adaptContainer();
    this.reshaped();
  }

  /** Put a list in place of the circles. Pins stay, and a job without a name of its own takes the file's. */
  useList(entries, unit, filename) {
    this.spec.circles = [...entries, ...this.spec.circles.filter(isPinned)];
    if (unit) this.spec.unit ??= unit;
    if (filename && [undefined, this.#fileName].includes(this.spec.name)) {
      this.spec.name = this.#fileName = filename.replace(/\.\w+$/, "").slice(0, 200);
    }
    this.#adaptEntries();
    this.reshaped();
  }

  #useShape(shape) {
    this.#containers[this.spec.container.shape] = this.spec.container;
    this.spec.container = this.#containers[shape] ?? { shape, ...structuredClone(SHAPES[shape]) };
  }

  #adaptContainer() {
    const { container, objective } = this.spec;
    const sizes = ["side", "width", "height", "radius", "diameter"];
    this.#allow(container, sizes, objective !== "min_container");
  }

  #adaptEntries() {
    const free = this.question.sizes === "free";
    for (const entry of this.spec.circles) {
      this.#allow(entry, ["value"], this.spec.objective === "max_value");
      if (isPinned(entry)) continue;
      this.#allow(entry, MEASURES, !free);
      this.#allow(entry, ["min_radius", "max_radius"], free);
    }
  }

  #allow(owner, names, allowed) {
    if (!this.#aside.has(owner)) this.#aside.set(owner, {});
    const aside = this.#aside.get(owner);
    const [from, to] = allowed ? [aside, owner] : [owner, aside];
    for (const name of names.filter((name) => name in from)) {
      to[name] ??= from[name];
      delete from[name];
    }
  }
}

export const draft = new Draft();

// A reload keeps what was typed.
const stored = withStorage(() => parse(sessionStorage.getItem(STORED)));
if (fitsForm(stored)) draft.spec = stored;
addEventListener("pagehide", () =>
  withStorage(() => {
    sessionStorage.removeItem(STORED);
    sessionStorage.setItem(STORED, JSON.stringify(draft.spec));
  }),
);
