"""The game for objectives where something gives: the radii, their scale, or the container."""

import math
from abc import abstractmethod
from typing import Any

import numpy as np

from solver.arrays import Floats
from solver.collective.game import Point
from solver.collective.loop import Schedule
from solver.geometry.structures import HIGH, LOW, R, X, Y
from solver.packing.fast.finish import Finish
from solver.packing.fast.frame import Frame, by_place
from solver.packing.fast.game import SAME, PackingGame
from solver.packing.fast.knobs import K
from solver.packing.fast.lattices import Lattices
from solver.packing.fast.starts import crystal, scatter
from solver.packing.fast.stock import Stock, joined, kept
from solver.packing.layout import Layout

RETURNS = 6
"""So many fresh episodes must come back to the best before the search counts as stable."""
LARGE = 2000
"""From so many circles, one episode is all that there is time for."""


class Pressed(PackingGame):
    """A point costs its enthalpy over the pressure. The promising ones are finished."""

    saved = (*PackingGame.saved, "fresh", "finish_work", "finished", "waiting", "promise", "earlier", "finishing_for")

    def __init__(self, frame: Frame, stock: Stock, mode: int, schedule: Schedule) -> None:
        super().__init__(frame, stock, mode, schedule)
        self.best: Floats | None = None
        self.best_bulk = math.inf
        self.earlier: Floats | None = None
        """What the first episode starts from, where the job gives an earlier layout."""
        self.fresh = True
        self.finish: Finish | None = None
        self.finishing_for = -1
        self.finish_work = 0
        self.finished: list[float] = []
        """The costs of this episode's points that were finished."""
        self.waiting: Floats | None = None
        self.promise = [math.inf, math.inf]
        """The waiting configuration's estimated bulk, and its cost."""

    @abstractmethod
    def bulk(self, rows: Floats) -> float:
        """The objective, as the kernels measure it."""

    @abstractmethod
    def sized(self, rows: Floats, looseness: float, rng: np.random.Generator | None = None) -> Floats:
        """A copy with its radii or container set so that the circles about fill it at 1, and have more room above.

        With a generator, what is left open may be drawn at random.
        """

    def blank(self) -> Floats:
        return self.stock.rows(self.frame, self.stock.every_circle())

    def rows_of(self, layout: Layout) -> Floats:
        free = np.flatnonzero(~self.stock.pinned[layout.entry])
        free = free[np.argsort(-layout.radius[free], kind="stable")]
        rows = self.stock.rows(self.frame, layout.entry[free])
        self.frame.place(rows, layout.container, layout.x[free], layout.y[free], layout.radius[free])
        return rows

    def opening(self, earlier: Layout | None, rng: np.random.Generator) -> list[Layout]:
        blank = self.blank()
        if len(blank) == 1:
            self.exhausted = True
            return [self.layout(blank)]
        self.gauge(self.sized(blank, 1.0))
        built = self.constructions(blank, rng)
        if earlier is not None:
            self.earlier = self._adapted(earlier, blank, rng)
        return [self.layout(rows) for rows in built]

    def constructions(self, blank: Floats, rng: np.random.Generator) -> list[Floats]:
        built = self.on_lattice(blank, rng) if blank[0, LOW] == blank[-2, LOW] and not self.free else None
        if built is not None:
            return [built]
        looseness, growth = 1.1, 0.04
        while looseness < 1e12 and not self.workspace.halt[0]:
            rows = self.sized(blank, looseness)
            if self.workspace.first_fit(rows[-1:], rows[:-1]).all():
                return [rows]
            looseness, growth = looseness * (1 + growth), growth * 2
        return []

    def on_lattice(self, blank: Floats, rng: np.random.Generator) -> Floats | None:
        """Equal circles on the tightest lattice."""
        count, one = len(blank) - 1, blank[[0, -1]]

        def sized(looseness: float) -> tuple[Floats, float]:
            rows = self.sized(one, looseness)
            return rows[-1:], float(rows[0, R])

        sizes, r = sized(1.0)
        if sizes[0, 0] * sizes[0, 1] > (100 * count + 10_000) * (r + self.frame.gap / 2) ** 2:
            # A given side, or a pin, leaves far more room than these circles need.
            return None
        for loose in (1.5, 6.0):
            if found := Lattices(self.workspace).tightest(count, sized, loose, rng, min(40 + 2 * count, 500)):
                rows = self.sized(blank, found[0])
                rows[:-1, :2] = found[1]
                return rows
        return None

    def _adapted(self, earlier: Layout, blank: Floats, rng: np.random.Generator) -> Floats:
        """The earlier circles, stretched to this container, with the new ones in their vacancies."""
        rows = self.rows_of(earlier)
        missing = (self.stock.count - self.stock.tally(rows)).astype(np.int64)
        extra = self.stock.rows(self.frame, np.repeat(np.arange(len(missing)), missing))
        rows = self.reconciled(joined(rows, extra[:-1]), len(rows) - 1)
        old, new = kept(rows, slice(0, len(rows) - len(extra))), rows[len(rows) - len(extra) : -1]
        if len(new):
            holes = self.workspace.holes(old, 4 * self.typical, min(len(new), 600), probes=3, rounds=4)
            places = np.vstack([holes[:, :2], scatter(self.workspace, rows, len(new) - len(holes), rng)])
            new[np.argsort(-new[:, R], kind="stable"), :2] = places
        return rows

    def reconciled(self, rows: Floats, old: int) -> Floats:
        """Make the sizes of the first `old` circles, from an earlier layout, and of the rest agree with this job."""
        return rows

    def confirm(self, layout: Layout) -> None:
        self.best = self.rows_of(layout)
        bulk = self.bulk(self.best)
        if bulk < self.best_bulk - 1e-8 * abs(bulk):
            self.returns, self.found_at = [], self.workspace.work
        self.best_bulk = bulk

    def start(self, rng: np.random.Generator) -> Point:
        self._take_up_waiting()
        if self.exhausted:
            return Point(self.blank(), 0.0, settled=True)
        rows = self.first_rows(rng)
        self.episodes += 1
        self.finished, self.level = [], math.inf
        self.gauge(rows)
        point = self.relaxed(self._in_order(rows))
        for _ in range(self.tries):
            if self.evaluations_left > 0:
                other = self.relaxed(self._in_order(self.crystal(rng)), point.cost)
                point = other if other.cost < point.cost else point
        self.meet(point.x)
        self.rule.scale = (
            K["theta"] * math.exp(K["tvar"] * rng.uniform(-1, 1)) * min(1, self.pressure / 0.01) ** K["tp"]
        )
        self.rule.allowance = 0.0
        return point

    def _in_order(self, rows: Floats) -> Floats:
        return kept(rows, by_place(rows[:-1, :2])) if len(rows) > LARGE // 4 else rows

    def crystal(self, rng: np.random.Generator) -> Floats:
        rows = self.sized(self.blank(), 1.0, rng)
        rows[:-1, :2] = crystal(self.workspace, rows, rng)
        return rows

    def first_rows(self, rng: np.random.Generator) -> Floats:
        """Where the next episode begins. Sets its pressure."""
        blank = self.blank()
        self.pressure = K["p_lo"] * (K["p_hi"] / K["p_lo"]) ** rng.random()
        self.fresh, self.tries, self.width = False, 0, K['width']
        if self.earlier is not None and not self.episodes:
            return self.earlier
        count, alike = len(blank) - 1, blank[0, LOW] <= 1.25 * blank[-2, LOW]
        resume = 1.0 if count >= LARGE else self.resuming
        if self.best is not None and (rng.random() < resume if self.episodes else alike and not self.free):
            if rng.random() < K["polish"]:
                self.pressure, self.width = K["pp"] * 10 ** rng.uniform(-0.7, 0.7), K["pwidth"] * rng.uniform(0.5, 1.5)
            return self.best.copy()
        self.fresh = True
        rows = self.sized(blank, 1.0, rng)
        self.gauge(rows)
        if alike and count > 6 and (count > 200 or rng.random() < K["crystal"]):
            self.tries = int(K["tries"] ** rng.random() * min(1, 300 / count))
            rows[:-1, :2] = crystal(self.workspace, rows, rng)
        else:
            rows[:-1, :2] = scatter(self.workspace, rows, count, rng)
        return rows

    def relaxed(self, rows: Floats, bar: float = math.inf) -> Point:
        pressure = self.pressure
        energy, bulk, settled = self.evaluate(rows, pressure, bar * pressure, K["tol"])
        cost, estimate = bulk + energy / pressure, bulk + 2 * energy / pressure
        promising = settled and estimate < min(self.promise[0], self.best_bulk + 1e-6 * abs(self.best_bulk))
        if promising and all(abs(cost - done) > SAME for done in self.finished):
            self.waiting, self.promise = rows, [estimate, cost]
        return Point(rows, cost if math.isfinite(cost) else 1e300)

    def enthalpy(self, point: Point) -> float:
        return point.cost * self.pressure

    def _take_up_waiting(self) -> None:
        """Begin to finish the waiting configuration, once the last finish is done; a small one is done at once."""
        self._go_on_finishing()
        if self.waiting is not None and self.finish is None:
            self.finish = Finish(self.waiting.copy(), self.pressure, self.promise[0])
            self.finishing_for = self.episodes if self.fresh else -1
            self.finished = [*self.finished[-30:], self.promise[1]]
            self._go_on_finishing()
        self.waiting, self.promise = None, [math.inf, math.inf]

    def after_iteration(self) -> None:
        if self.finish is not None:
            self._go_on_finishing()
        elif self.waiting is not None and self.finish_work <= K["share"] * self.workspace.work:
            self._take_up_waiting()

    def _go_on_finishing(self) -> None:
        workspace, began = self.workspace, self.workspace.work
        while (finish := self.finish) is not None and workspace.work - began < 8_000_000 and not workspace.halt[0]:
            finish.advance(workspace, self.best_bulk)
            if not finish.over:
                continue
            self.finish = None
            if finish.valid:
                self.offers.append(self.layout(finish.rows))
            elif abs(finish.estimate - self.best_bulk) < 1e-7 * abs(self.best_bulk):
                if self.finishing_for >= 0 and self.finishing_for not in self.returns:
                    self.returns.append(self.finishing_for)
        self.finish_work += workspace.work - began

    def settle(self, point: Point) -> None:
        if self.finish is None:
            self._take_up_waiting()

    def fill_vacancy(self, point: Point, rng: np.random.Generator) -> Point | None:
        rows, holes = point.x.copy(), self.survey(point.x)
        if not len(holes):
            return None
        radii = rows[:-1, R]
        smallest = rng.choice(np.flatnonzero(radii == radii.min()))
        rows[smallest, [X, Y]] = holes[0, :2]
        if self.free:
            rows[smallest, R] = np.clip(holes[0, 2], rows[smallest, LOW], rows[smallest, HIGH])
        moved = self.relaxed(rows, point.cost)
        return moved if moved.cost < point.cost - SAME else None

    def is_stable(self) -> bool:
        return self.exhausted or (len(self.returns) >= RETURNS and self.workspace.work >= 2 * self.found_at)

    def save(self) -> dict[str, Any]:
        return {**super().save(), "finish": self.finish and self.finish.save()}

    def load(self, data: dict[str, Any]) -> None:
        super().load(data)
        self.finish = data["finish"] and Finish(**data["finish"])
