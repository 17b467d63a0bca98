// The list of jobs, newest first.

import { listJobs } from "./api.js";
import { alertBox, button, h, refill, select } from "./dom.js";
import { oneAtATime } from "./pace.js";
import { QUESTIONS } from "./questions.js";
import { STATUSES, badge, isActive, jobLink, jobName, moment, number, percent } from "./words.js";

const PAGE = 25;
const REFRESH = 2000;

function row(job) {
  return h(
    "tr",
    {},
    h(
      "th",
      { scope: "row" },
      h("a", { id: `job-${job.id}`, href: jobLink(job.id) }, h("bdi", {}, jobName(job))),
      h("span", { class: "hint" }, QUESTIONS[job.objective].ask),
    ),
    h("td", {}, badge(job), job.status === "running" && h("span", { class: "hint" }, ` ${percent(job.progress)}`)),
    h("td", { class: "figure" }, number(job.best_value)),
    h("td", { class: "when" }, moment(job.created_at)),
  );
}

function table(jobs) {
  const head = h(
    "tr",
    {},
    h("th", {}, "Job"),
    h("th", {}, "Status"),
    h("th", { class: "figure" }, "Best value"),
    h("th", { class: "when" }, "Submitted"),
  );
  return h("table", { class: "jobs" }, h("thead", {}, head), h("tbody", {}, jobs.map(row)));
}

export function jobsPage(signal) {
  const alert = alertBox();
  const list = h("div");
  let status = "";
  let cursors = [];
  let active = false;

  function turnTo(chosen) {
    cursors = chosen;
    load();
  }

  function render({ items, next }) {
    active = items.some(isActive);
    const none = h(
      "div",
      { class: "empty" },
      h("p", {}, status || cursors.length ? "No jobs here." : "No jobs yet."),
      h("a", { href: "#/" }, "Start a job"),
    );
    const pager = h(
      "div",
      { class: "buttons pager" },
      button("Newer", () => turnTo(cursors.slice(0, -1)), { id: "newer", disabled: !cursors.length }),
      button("Older", () => turnTo([...new Set([...cursors, next])]), { id: "older", disabled: !next }),
    );
    const paged = Boolean(next || cursors.length);
    refill(list, h("div", { class: "card flush" }, items.length ? table(items) : none), paged && pager);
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
  return { element: h("div", { class: "narrow" }, heading, alert.element, list) };
}
