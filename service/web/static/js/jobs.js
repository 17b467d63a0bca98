// The list of jobs, newest first.

import { listJobs } from "./api.js";
import { alertBox, button, fill, h, refill, select } from "./dom.js";
import { oneAtATime } from "./pace.js";
import { QUESTIONS } from "./questions.js";
import { STATUSES, badge, isActive, jobLink, jobName, moment, number, percent } from "./words.js";

const PAGE = 25;
const REFRESH = 2000;

/** A job's row. Its link stays in place as the job goes on, so that a click on it is not lost. */
function jobRow(job) {
  const [state, value] = [h("td"), h("td", { class: "figure" })];
  const element = h(
    "tr",
    {},
    h(
      "th",
      { scope: "row" },
      h("a", { id: `job-${job.id}`, href: jobLink(job.id) }, h("bdi", {}, jobName(job))),
      h("span", { class: "hint" }, QUESTIONS[job.objective].ask),
    ),
    state,
    value,
    h("td", { class: "when" }, moment(job.created_at)),
  );
  let shown = null;
  function update(now) {
    const text = JSON.stringify([now.status, now.progress, number(now.best_value)]);
    if (text === shown) return;
    shown = text;
    fill(state, badge(now), now.status === "running" && h("span", { class: "hint" }, ` ${percent(now.progress)}`));
    fill(value, number(now.best_value));
  }
  return { element, update };
}

function table(rows) {
  const head = h(
    "tr",
    {},
    h("th", {}, "Job"),
    h("th", {}, "Status"),
    h("th", { class: "figure" }, "Best value"),
    h("th", { class: "when" }, "Submitted"),
  );
  const body = rows.map((row) => row.element);
  return h("table", { class: "jobs" }, h("thead", {}, head), h("tbody", {}, body));
}

export function jobsPage(signal) {
  const alert = alertBox();
  const list = h("div", { class: "card flush", hidden: true });
  const newer = button("Newer", () => turnTo(cursors.slice(0, -1)), { id: "newer" });
  const older = button("Older", () => turnTo([...new Set([...cursors, following])]), { id: "older" });
  const pager = h("div", { class: "buttons pager", hidden: true }, newer, older);
  let status = "";
  let cursors = [];
  let following = null;
  let active = false;
  let listed = null;
  let rows = [];

  function turnTo(chosen) {
    cursors = chosen;
    load();
  }

  function render({ items, next }) {
    active = items.some(isActive);
    following = next;
    const none = status || cursors.length ? "No jobs here." : "No jobs yet.";
    const listing = items.map((job) => job.id).join() || none;
    if (listing !== listed) {
      listed = listing;
      rows = items.map(jobRow);
      const empty = h("div", { class: "empty" }, h("p", {}, none), h("a", { href: "#/" }, "Start a job"));
      refill(list, rows.length ? table(rows) : empty);
    }
    rows.forEach((row, index) => row.update(items[index]));
    list.hidden = false;
    newer.disabled = !cursors.length;
    older.disabled = !next;
    pager.hidden = newer.disabled && older.disabled;
  }

  const load = oneAtATime(() =>
    alert.attempt(async () => render(await listJobs({ status, cursor: cursors.at(-1), limit: PAGE }, signal))),
  );

  function filter(chosen) {
    status = chosen;
    turnTo([]);
  }

  const timer = setInterval(() => active && !document.hidden && load(), REFRESH);
  signal.addEventListener("abort", () => clearInterval(timer));
  load();
  const statuses = select([["", "All jobs"], ...Object.entries(STATUSES)], "", filter, { "aria-label": "Status" });
  const heading = h("div", { class: "heading" }, h("h1", {}, "Jobs"), statuses);
  return { element: h("div", { class: "narrow" }, heading, alert.element, list, pager) };
}
