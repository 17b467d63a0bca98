"""The folder of results: runs as they finish, and the report and plot made from them."""

import json
import os
import platform
import statistics
from collections import defaultdict
from collections.abc import Iterable, Sequence
from dataclasses import asdict
from pathlib import Path

import numpy as np

from benchmarks.packing.families import MATCHED
from benchmarks.packing.plan import FAMILIES, SAMPLING, Plan
from benchmarks.packing.runs import OURS, Run
from benchmarks.packing.targets import rows

_COLOURS = {OURS: "#0072b2", "slsqp": "#e69f00", "ipopt": "#009e73", "circlify": "#cc79a7", "packcircles": "#555555"}


class Folder:
    """Runs made with other budgets, or without best-known values, are kept apart."""

    def __init__(self, path: Path, plan: Plan) -> None:
        self.path, self.plan = path, plan
        self._setting = [plan.mode, plan.time_scale, plan.records is not None]
        self._log = path / "runs.jsonl"
        self.done: dict[str, list[Run]] = {}
        path.mkdir(parents=True, exist_ok=True)
        if self._log.exists():
            for line in map(json.loads, self._log.read_text(encoding="utf-8").splitlines()):
                if line["setting"] == self._setting:
                    self.done[line["task"]] = [Run(**run) for run in line["runs"]]

    def add(self, task: str, runs: list[Run]) -> None:
        for run in runs:
            for name, data in run.notes.pop("beats", {}).items():
                (self.path / "beats").mkdir(exist_ok=True)
                stem = f"{run.instance}-{run.value:.10g}"
                (self.path / "beats" / f"{stem}.{name}.json").write_text(json.dumps(data), encoding="utf-8")
        self.done[task] = runs
        with self._log.open("a", encoding="utf-8") as log:
            print(json.dumps({"task": task, "setting": self._setting, "runs": [asdict(run) for run in runs]}), file=log)

    def write_report(self) -> str:
        """Write report.md, report.json and quality.png, and return the table of targets."""
        runs = [run for made in self.done.values() for run in made]
        judged = self.plan.mode != "quick" and self.plan.time_scale == 1
        targets = [row if judged else row._replace(met=None) for row in rows(runs)]
        verdicts = {True: "met", False: "**missed**", None: "not judged"}
        summary = _table(("Work", "Target", "Measured", ""), [(*row[:3], verdicts[row.met]) for row in targets])
        about = (
            f"{_hardware()}. Times are on the wall clock, with warm kernels and {self.plan.time_scale:g} times each "
            f"target's budget. {SAMPLING[self.plan.mode]} Matched means within a relative {MATCHED:g} of the "
            "best-known value, and a search stops there. Every layout was verified."
        )
        parts = ["# Packing benchmark", about, summary, "![Quality against time](quality.png)"]
        if beaten := sorted({run.instance for run in runs if run.solver == OURS and run.gap() < -MATCHED}):
            parts.append(f"These beat a dated copy of the table, and are saved under `beats/`: {', '.join(beaten)}.")
        groups = {family: own for family in FAMILIES if (own := [run for run in runs if run.family == family])}
        for family, own in groups.items():
            parts += [f"## {family}", _details(own)]
        (self.path / "report.md").write_text("\n\n".join(parts) + "\n", encoding="utf-8")
        data = {
            "about": about,
            "targets": [row._asdict() for row in targets],
            "runs": [{**asdict(run), "value": run.value, "gap": run.record and run.gap()} for run in runs],
        }
        (self.path / "report.json").write_text(json.dumps(data), encoding="utf-8")
        if groups:
            _plot(groups, self.path / "quality.png")
        return summary


def _hardware() -> str:
    info = Path("/proc/cpuinfo")
    lines = info.read_text().splitlines() if info.exists() else []
    name = next((line.partition(": ")[2] for line in lines if line.startswith("model name")), platform.machine())
    return f"{name}, {os.cpu_count()} cores, Python {platform.python_version()}"


def _table(head: Sequence[str], body: Iterable[Sequence[object]]) -> str:
    return "\n".join("| " + " | ".join(map(str, line)) + " |" for line in [head, ["---"] * len(head), *body])


def _details(runs: list[Run]) -> str:
    """One line for each instance and solver; of several seeds, the median one."""
    groups = defaultdict(list)
    for run in runs:
        groups[run.n, run.instance, run.solver != OURS, run.solver].append(run)
    body = []
    for _, own in sorted(groups.items()):
        run = sorted(own, key=lambda run: run.sense * run.value if run.value else -np.inf)[(len(own) - 1) // 2]
        found = statistics.median(run.trace[-1][0] if run.trace else np.inf for run in own)
        value, gap = f"{run.value:.10g}" if run.value else "no valid layout", f"{run.gap():z.4%}" if run.record else ""
        record = f"{run.record:.10g}" if run.record else ""
        body.append((run.instance, run.solver, len(own), value, record, gap, f"{found:.3f}", f"{run.seconds:.2f}"))
    return _table(("Instance", "Solver", "Seeds", "Value", "Best known", "Gap", "Found at (s)", "Ran for (s)"), body)


def _plot(groups: dict[str, list[Run]], path: Path) -> None:
    from matplotlib.figure import Figure
    from matplotlib.lines import Line2D

    columns = min(len(groups), 4)
    lines = -(-len(groups) // columns)
    figure = Figure(figsize=(max(3.6 * columns, 7), 2.9 * lines + 0.9), layout="constrained")
    for place, (family, runs) in enumerate(groups.items(), start=1):
        axes = figure.add_subplot(lines, columns, place, title=family, xscale="log", yscale="log")
        axes.set_ylim(MATCHED * 50, 100)
        axes.grid(alpha=0.25)
        for run in (run for run in runs if run.trace):
            rivals = (other.value for other in runs if other.instance == run.instance and other.value)
            best = run.record or max(rivals, key=lambda value: run.sense * value)
            at, value = np.array([*run.trace, (run.seconds, run.value)]).T
            gap = 100 * np.maximum(run.sense * (best - value) / best, MATCHED)
            style = {"color": _COLOURS[run.solver], "alpha": 0.7, "linewidth": 1, "markersize": 4}
            axes.step(at, gap, where="post", marker="o", markevery=[-1], **style)
    figure.supxlabel("Seconds")
    figure.supylabel("% short of the best known, or else the best found")
    handles = [Line2D([], [], color=colour, label=name) for name, colour in _COLOURS.items()]
    figure.legend(handles=handles, loc="outside upper center", ncols=len(handles), frameon=False)
    figure.savefig(path, dpi=110)
