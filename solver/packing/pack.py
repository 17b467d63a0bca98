"""Solving a job in this process."""

import os
from collections.abc import Callable, Mapping, Sequence
from concurrent.futures import ThreadPoolExecutor
from typing import Any

from solver.packing.checks import parse_spec
from solver.packing.errors import NoLayoutError
from solver.packing.result import Result
from solver.packing.search import Search
from solver.packing.search import warm_up as warm_up
from solver.packing.spec import Spec

NO_LAYOUT = "the search ended with no valid layout: give it more time, or the circles more room"
SLICE = 0.1


def pack(spec: Spec | Mapping[str, Any]) -> Result:
    """Solve a packing job, with no server or database.

    Raises SpecError for a job that is malformed or impossible on its face, and NoLayoutError where the search ends
    with no valid layout.
    """
    return solve(parse_spec(spec))


def solve(spec: Spec, watch: Callable[[float, float | None], bool] | None = None) -> Result:
    """Run a parsed spec's shards on this machine's cores.

    `watch` hears the progress and the best value about ten times a second, on the calling thread, and cancels the
    search by returning True.
    """
    searches = [Search(spec, shard, record=False) for shard in range(spec.solver.shards)]
    with ThreadPoolExecutor() as pool:
        for search in searches:
            while not search.stop_reason:
                pool.submit(search.advance, SLICE).result()
                values = [s.best_value for s in searches if s.best_value is not None]
                best = max(values, key=lambda value: spec.sense * value, default=None)
                if watch and watch(sum(s.progress for s in searches) / len(searches), best):
                    search.cancel()
    results = [search.result() for search in searches]
    winner = best_of(spec, results)
    if winner is None:
        raise NoLayoutError(NO_LAYOUT)
    effort = {
        "iterations": sum(search.iterations for search in searches),
        "evaluations": sum(search.evaluations for search in searches),
        "seconds": max(search.seconds for search in searches),
    }
    return winner.model_copy(update=effort)


def best_of(spec: Spec, results: Sequence[Result | None]) -> Result | None:
    """The best wins, and a tie goes to the lowest shard."""
    return max((result for result in results if result), key=lambda result: spec.sense * result.value, default=None)


def free_cores() -> int:
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1
