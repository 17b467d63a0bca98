// The page for a new job.

import { getExamples, submit } from "../api.js";
import { alertBox, button, fill, h, refill } from "../dom.js";
import { isPinned } from "../entries.js";
import { counted, jobLink } from "../words.js";
import { circleTable } from "./circles.js";
import { draft } from "./draft.js";
import { specEditor } from "./editor.js";
import { clearErrors, showErrors, showTypo, showTypos } from "./errors.js";
import { group } from "./fields.js";
import { listReader } from "./list.js";
import { preview } from "./preview.js";
import { containerSection, obstaclesSection, questionSection, settingsSection } from "./sections.js";

const REFUSED_LIST = "The list has a problem: see “The circles”. Press again to go on with the circles shown.";

const fold = (title, content) => h("details", { class: "card" }, h("summary", {}, title), content);

function exampleBar(signal, alert, choose) {
  const chips = h("div", { class: "chips", role: "group", "aria-label": "Examples" });
  const chip = (spec) => button(spec.name, () => choose(structuredClone(spec)));
  alert.attempt(async () => {
    const examples = await getExamples(signal);
    fill(
      chips,
      examples.map(chip),
      button("Start afresh", () => choose(), { class: "quiet" }),
    );
  });
  return h("div", { class: "examples" }, h("span", { class: "hint" }, "Examples"), chips);
}

export function formPage(signal) {
  const alert = alertBox();
  const [table, list, editor] = [circleTable(), listReader(signal), specEditor(signal)];
  const [question, container, obstacles, settings] = [0, 1, 2, 3].map(() => h("div"));
  const obstaclesFold = fold("Keep-outs and pins", obstacles);
  const run = h("button", { class: "primary large" }, "Find a layout");
  const form = h(
    "form",
    { class: "compose", novalidate: true },
    h(
      "div",
      { class: "steps" },
      h("div", { class: "card" }, question),
      h("div", { class: "card" }, container),
      h("div", { class: "card" }, group("The circles", "circles", list.element, table.element)),
      obstaclesFold,
      fold("Name and search settings", settings),
    ),
    h(
      "div",
      { class: "aside" },
      h("div", { class: "card flush" }, preview(signal), h("div", { class: "run" }, alert.element, run)),
      fold("JSON spec", editor.element),
    ),
  );
  let sending = false;

  function render() {
    refill(question, questionSection());
    refill(container, containerSection());
    refill(obstacles, obstaclesSection());
    refill(settings, settingsSection());
    table.render();
    list.element.hidden = draft.question.sizes === "free";
    if (draft.spec.keep_out?.length || draft.spec.circles.some(isPinned)) obstaclesFold.open = true;
    clearErrors(form);
    alert.show(null);
  }

  const toCorrect = (count) => new Error(`${counted(count, "thing")} to correct, marked in red.`);

  async function send() {
    if (await list.refused()) throw new Error(REFUSED_LIST);
    clearErrors(form);
    const typos = showTypos(form);
    if (typos) throw toCorrect(typos);
    try {
      const job = await submit(editor.text());
      if (!signal.aborted) location.hash = jobLink(job.id);
    } catch (error) {
      if (!error.errors?.length) throw error;
      table.reveal(Number(/^circles\[(\d+)\]/.exec(error.errors[0].field)?.[1]));
      showErrors(form, error.errors);
      throw toCorrect(error.errors.length);
    }
  }

  form.addEventListener("submit", async (event) => {
    event.preventDefault();
    if (sending) return;
    run.ariaBusy = sending = true;
    await alert.attempt(send);
    run.ariaBusy = sending = false;
  });
  form.addEventListener("input", ({ target }) => clearErrors(form, target));
  form.addEventListener("change", ({ target }) => {
    if (target.validationMessage) showTypo(form, target);
    if (target.dataset.field === "unit") list.unitChanged();
  });
  draft.addEventListener("reshape", render, { signal });
  render();

  function choose(spec) {
    list.forget();
    draft.replace(spec);
  }

  const element = h(
    "div",
    {},
    h(
      "div",
      { class: "intro" },
      h("h1", {}, "Pack circles"),
      h("p", {}, "Say what you have, watch the layout improve, and take a drawing to the cutter."),
    ),
    exampleBar(signal, alert, choose),
    form,
  );
  return { element };
}
