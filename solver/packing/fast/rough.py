"""A finish within a budget, for configurations too large to bring to rest at every pressure."""

import math
from dataclasses import dataclass
from typing import Any

import numpy as np

from solver.arrays import Floats
from solver.geometry.structures import GROW, HIGH, LOW, SCALE, R
from solver.packing.fast.workspace import Workspace

LEAST_STEPS = 100
LEAST_PRESSURE = 1e-11
GROWTH = 1.3
ATTEMPTS = 24


@dataclass
class RoughFinish:
    """Lowers the pressure while its steps last. Then it gives the circles room, a little at a time, until they part.

    Circles that have room part in few steps, however many they are. `advance` does one relaxation, as in `Finish`.
    """

    rows: Floats
    pressure: float
    estimate: float
    """The bulk that it is heading for."""
    bulk: float
    steps: int
    """What each stage may take. A stage that takes fewer leaves the rest to later ones."""
    steps_left: int
    room: float = 0.0
    """What has been given beyond the estimate, as a share of each length."""
    attempts: int = 0
    valid: bool = False
    over: bool = False

    @classmethod
    def within(cls, steps: float, rows: Floats, pressure: float, estimate: float, bulk: float) -> "RoughFinish":
        each = max(int(steps / 3), LEAST_STEPS)
        return cls(rows, pressure, estimate, bulk, each, max(int(steps), each))

    def advance(self, workspace: Workspace, to_beat: float) -> None:
        if self.estimate >= to_beat:
            self.over = True
        elif self.steps_left >= self.steps and self.pressure > LEAST_PRESSURE:
            self._decompress(workspace)
        else:
            self._part(workspace)

    def _decompress(self, workspace: Workspace) -> None:
        began = workspace.work
        self._loosen(workspace, 0.9 * self._squashed(workspace))
        self.pressure /= 10
        energy, self.bulk, _ = workspace.relax(self.rows, self.pressure, 1e-3, steps=self.steps)
        self.estimate = self.bulk + 2 * energy / self.pressure
        self.steps_left -= (workspace.work - began) // len(self.rows)

    def _part(self, workspace: Workspace) -> None:
        typical, given = float(workspace.head["typical"][0]), self.room
        self.room = GROWTH * given or self.pressure / 2.5 + 8 * workspace.frame.rounding(self.rows) / typical
        # A gap does not shrink with the circles, so they must shrink by more.
        lever = 1.0 if workspace.mode == GROW else typical / max(float(self.rows[:-1, R].mean()), 1e-3 * typical)
        self._loosen(workspace, (self.room - given) * lever + (0 if given else self._squashed(workspace)))
        workspace.part(self.rows, self.room * typical / 2, min(self.steps, 200))
        self.valid = not workspace.excess(self.rows).any()
        self.attempts += 1
        self.over = self.valid or self.attempts >= ATTEMPTS

    def _squashed(self, workspace: Workspace) -> float:
        """The share of each length that the pressure has taken."""
        return (self.estimate - self.bulk) / abs(self.bulk) / (2 if workspace.mode == GROW else 1)

    def _loosen(self, workspace: Workspace, share: float) -> None:
        """Spread the circles with their container, or shrink them. Relaxation would take long to do either."""
        rows, frame, circles = self.rows, workspace.frame, self.rows[:-1]
        if workspace.mode == GROW:
            sizes = np.maximum(rows[-1, :2], frame.least)
            # What a strip cannot grow in width, it grows in length.
            factors = np.where(frame.sought, 1 + share, np.minimum(1 + share, frame.half / sizes))
            factors[frame.sought] *= (1 + share) ** 2 / math.prod(factors)
            circles[:, :2] *= factors
            rows[-1, :2] = sizes * factors
        elif workspace.mode == SCALE:
            rows[:, R] /= 1 + share
        else:
            circles[:, R] = np.clip(circles[:, R] / (1 + share), circles[:, LOW], circles[:, HIGH])

    def save(self) -> dict[str, Any]:
        return dict(vars(self))
