"""Jobs that the service's tests and benchmarks submit."""

import functools
import time

import pcpack

FIVE = {"objective": "max_area", "container": {"shape": "square", "side": 5}, "circles": [{"count": 5}]}


def radii(count=30, **solver):
    """A job that goes on until a budget stops it."""
    return {
        "objective": "max_sum_radii",
        "container": {"shape": "square", "side": 1},
        "circles": [{"count": count}],
        "solver": {"seed": 1, "stop_when_stable": False, **solver},
    }


QUICK = radii(6, max_iterations=10)
ENDLESS = radii(time_limit=3600)


@functools.cache
def lasting(seconds):
    """A job with a budget of iterations that takes about so much processor time here."""
    pcpack.pack(QUICK)
    iterations = 20
    while True:
        began = time.process_time()
        pcpack.pack(radii(max_iterations=iterations))
        if (spent := time.process_time() - began) > 0.2:
            return radii(max_iterations=int(iterations * seconds / spent))
        iterations *= 2
