"""Each target beside its measured figure."""

import math
import statistics
from collections.abc import Callable, Iterator
from typing import NamedTuple

from benchmarks.packing.families import uniform
from benchmarks.packing.plan import FIVE_UNCOVERED, SUM_26
from benchmarks.packing.runs import OURS, Run


class Row(NamedTuple):
    work: str
    target: str
    measured: str
    met: bool | None
    """None where there is nothing to judge it by."""


def rows(runs: list[Run]) -> Iterator[Row]:
    """For the families that were run."""
    for family, judge in _JUDGES.items():
        own = [run for run in runs if run.family == family]
        if ours := [run for run in own if run.solver == OURS]:
            yield from judge(ours, [run for run in own if run.solver != OURS])


def _five(ours: list[Run], peers: list[Run]) -> Iterator[Row]:
    good = sum(abs(25 - (run.value or 0) - FIVE_UNCOVERED) <= 1e-8 for run in ours)
    measured = f"{good} of {len(ours)} seeds, in a median {statistics.median(run.seconds for run in ours):.3f} s"
    for peer in peers:
        measured += f". SLSQP: {peer.notes['starts_matched']} of {peer.notes['starts']} starts in {peer.limit:g} s"
    target = f"Uncovered area within 1e-8 of {FIVE_UNCOVERED} on every seed"
    yield Row("Five circles, default settings", target, measured, good == len(ours))


def _area(ours: list[Run], peers: list[Run]) -> Iterator[Row]:
    row = _matched("`max_area`, n = 1 to 13, four side lengths, default settings", ours, 1, math.inf)
    if peers and row.met is not None:
        good = sum(peer.matched_in(math.inf) for peer in peers)
        row = row._replace(measured=f"{row.measured}. SLSQP: {good} of {len(peers)}, in {peers[0].limit:g} s each")
    yield row


def _sum26(ours: list[Run], peers: list[Run]) -> Iterator[Row]:
    times = [_or_never(run.time_to(SUM_26)) for run in ours]
    good = sum(at <= 10 for at in times)
    measured = f"{good} of {len(ours)} seeds, in a median {statistics.median(times):.2f} s"
    measured += "".join(f". SLSQP: {peer.value or 0:.6f} after {peer.limit:g} s" for peer in peers)
    yield Row("Sum of radii, n = 26, one core", f"{SUM_26} in 10 s on 9 of 10 seeds", measured, good >= 0.9 * len(ours))


def _speedup(ours: list[Run], peers: list[Run]) -> Iterator[Row]:
    factors = {}
    for n in sorted({run.n for run in ours} & {run.n for run in peers}):
        best = max((peer for peer in peers if peer.n == n), key=lambda peer: peer.value or 0)
        times = [_or_never(run.time_to(best.value or 0, 1e-9)) for run in ours if run.n == n]
        factors[n] = (best.limit or 0) / statistics.median(times)
    never = f"not in {ours[0].limit:g} s"
    measured = "; ".join(f"n = {n}: {f'{factor:,.0f} times' if factor else never}" for n, factor in factors.items())
    target = "The value that the better of SLSQP and IPOPT has after 30 s, 300 times sooner (median of seeds)"
    yield Row("Sum of radii, n = 26 to 50, one core each", target, measured, min(factors.values(), default=0) >= 300)


def _csqv(ours: list[Run], _: list[Run]) -> Iterator[Row]:
    yield _matched("Sum of radii (`csqv`), n up to 50", _between(ours, 1, 50), 0.9, 30)
    yield _mean_gap("Sum of radii (`csqv`), n = 100", _between(ours, 100, 100), 0.001)


def _equal_circles(ours: list[Run], _: list[Run]) -> Iterator[Row]:
    work = f"Equal circles in a {'circle' if ours[0].family == 'cci' else 'square'} (`{ours[0].family}`)"
    yield _matched(f"{work}, n up to 60", _between(ours, 1, 60), 0.9, 10)
    yield _matched(f"{work}, n up to 100", _between(ours, 1, 100), 0.75, 60)
    yield _mean_gap(f"{work}, n = 200 to 1,000", _between(ours, 200, 1000), 0.003)


def _ccin(ours: list[Run], _: list[Run]) -> Iterator[Row]:
    yield _matched("Radii 1..n in a circle (`ccin`), n up to 20", _between(ours, 1, 20), 1, 60)
    yield _mean_gap("Radii 1..n in a circle (`ccin`), n = 21 to 50", _between(ours, 21, 50), 0.005)


def _listed(ours: list[Run], _: list[Run]) -> Iterator[Row]:
    yield _mean_gap(f"Mixed radii in a {'circle (`nr`)' if ours[0].family == 'nr' else 'strip (`strip`)'}", ours, 0.005)


def _circlify(ours: list[Run], peers: list[Run]) -> Iterator[Row]:
    theirs = {peer.instance: peer for peer in peers if peer.solver == "circlify"}
    shares = [
        _or_never(run.time_to(theirs[run.instance].value or math.inf)) / max(theirs[run.instance].seconds, 0.05)
        for run in ours
    ]
    good = sum(share <= 1 for share in shares)
    measured = f"{good} of {len(ours)}, on one core, in a median {statistics.median(shares):.2%} of the time allowed"
    target = "A container no larger than its own, in its time or 50 ms, whichever is longer"
    yield Row("circlify, n = 10 to 500, equal and mixed radii", target, measured, good == len(ours))


def _large(ours: list[Run], peers: list[Run]) -> Iterator[Row]:
    for run in _between(ours, 10_000, 10_000):
        squares = sum(entry["radius"] ** 2 for entry in uniform(run.n).spec["circles"])
        density = run.notes.get("density", 0)
        measured = f"{density:.4f} in {run.seconds:.1f} s"
        measured += "".join(f". packcircles: {squares / p.value**2:.4f} in {p.seconds:.1f} s" for p in peers if p.value)
        yield Row("10,000 radii uniform in 1 to 5, smallest circle", "Density 0.83 in 60 s", measured, density >= 0.83)
    peaks = {run.n: run.notes.get("process_peak_bytes", math.inf) / 1e6 for run in sorted(ours, key=lambda run: run.n)}
    for run in _between(ours, 100_000, 100_000):
        first = run.trace[0][0] if run.trace else math.inf
        measured = f"The first after {first:.1f} s; {peaks[run.n]:,.0f} MB at the peak"
        met = first <= 15 and peaks[run.n] < 1000
        yield Row("100,000 such circles", "A valid layout in 15 s and under 1 GB", measured, met)
    if len(peaks) == 3:
        small, middle, large = peaks.values()
        early, late = (middle - small) / 9, (large - middle) / 90
        measured = f"{small:,.0f}, {middle:,.0f} and {large:,.0f} MB: {early:.1f} and then {late:.1f} kB a circle more"
        yield Row("1,000, 10,000 and 100,000 such circles", "Memory grows about linearly", measured, late <= 2 * early)


def _matched(work: str, runs: list[Run], share: float, seconds: float) -> Row:
    target = f"{share:.0%} matched" + (f" in {seconds:g} s" if math.isfinite(seconds) else "")
    if not (known := [run for run in runs if run.record]):
        return Row(work, target, _why_not(runs), None)
    missed = [run for run in known if not run.matched_in(seconds)]
    measured = f"{len(known) - len(missed)} of {len(known)}"
    if missed:
        measured += f" (not n = {', '.join(map(str, sorted({run.n for run in missed})))})"
    return Row(work, target, measured, len(known) - len(missed) >= share * len(known) - 1e-9)


def _mean_gap(work: str, runs: list[Run], most: float) -> Row:
    target = f"Within {most:.1%} on average in 60 s"
    if not (gaps := [run.gap() for run in runs if run.record]):
        return Row(work, target, _why_not(runs), None)
    mean = statistics.fmean(gaps)
    measured = f"{mean:.3%}" + (f" over {len(gaps)} instances; the worst {max(gaps):.3%}" if len(gaps) > 1 else "")
    return Row(work, target, measured, mean <= most)


def _why_not(runs: list[Run]) -> str:
    return "No best-known values: give `--records`" if runs else "Not run"


def _between(runs: list[Run], low: int, high: int) -> list[Run]:
    return [run for run in runs if low <= run.n <= high]


def _or_never(seconds: float | None) -> float:
    return math.inf if seconds is None else seconds


_JUDGES: dict[str, Callable[[list[Run], list[Run]], Iterator[Row]]] = {
    "five": _five,
    "area": _area,
    "sum26": _sum26,
    "speedup": _speedup,
    "csqv": _csqv,
    "cci": _equal_circles,
    "csq": _equal_circles,
    "ccin": _ccin,
    "nr": _listed,
    "strip": _listed,
    "circlify": _circlify,
    "large": _large,
}
