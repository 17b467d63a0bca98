"""The same searches through the service and in `pcpack.pack`, by turns."""

import os
import time
from datetime import datetime
from statistics import median

import pcpack
from benchmarks.service.bench import Bench
from tests.jobs import radii
from tests.running import Service

SECONDS = 4.0
BUNDLE = {"objective": "min_container", "container": {"shape": "circle"}}
JOBS = {
    "26 free radii": radii(26),
    "200 equal circles": {**BUNDLE, "circles": [{"radius": 1, "count": 200}]},
    "2,000 mixed circles": {**BUNDLE, "circles": [{"radius": 1 + size / 5, "count": 100} for size in range(20)]},
}


def run(bench: Bench) -> None:
    # A worker for each core, as by default, so that both sides may use as many threads.
    with Service(bench.folder, bench.new_database(), workers=len(os.sched_getaffinity(0))) as service:
        for name, job in JOBS.items():
            solver = {"seed": bench.seed, "stop_when_stable": False}
            iterations = pcpack.pack({**job, "solver": {**solver, "time_limit": SECONDS}}).iterations
            spec = {**job, "solver": {**solver, "max_iterations": max(iterations, 1)}}
            ratio = median(_ratio(service, spec) for _ in range(bench.scaled(5)))
            bench.show(f"Service time over pack's, {name}", f"{ratio:.3f}", "at most 1.05", ratio <= 1.05)


def _ratio(service: Service, spec: dict) -> float:
    began = time.perf_counter()
    expected = pcpack.pack(spec)
    alone = time.perf_counter() - began
    job = service.http.post("/v1/jobs", json=spec, headers={"Prefer": "wait=600"}).json()
    assert job["best_value"] == expected.value
    started, finished = (datetime.fromisoformat(job[name]) for name in ("started_at", "finished_at"))
    return (finished - started).total_seconds() / alone
