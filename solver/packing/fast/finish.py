"""From a configuration under pressure to a strictly valid one."""

import math
from dataclasses import dataclass
from typing import Any

import numpy as np

from solver.arrays import Floats
from solver.geometry.lbfgs import UNFINISHED
from solver.geometry.structures import HIGH, LOW, SUM, R
from solver.packing.fast.workspace import Workspace

LEAST_PRESSURE = 2e-13
TIE = 1e-10
"""The share of the bulk by which a layout must promise to beat the best."""


@dataclass
class Finish:
    """Lowers the pressure in stages. The last overlaps are then taken up by a slack in the gap and the margin.

    `advance` does one relaxation, so that a large finish can be spread over iterations, and saved between them.
    """

    rows: Floats
    pressure: float
    estimate: float
    """The bulk that it is heading for. Contacts only open as the pressure falls, so this only rises."""
    previous: Floats | None = None
    slack: float = 0.0
    attempts: int = 0
    valid: bool = False
    over: bool = False

    def advance(self, workspace: Workspace, to_beat: float) -> None:
        if self.slack:
            self._separate(workspace)
        else:
            self._decompress(workspace, to_beat)

    def _decompress(self, workspace: Workspace, to_beat: float) -> None:
        rows, before = self.rows, self.rows.copy()
        if not self.attempts:
            self.pressure /= 10
            if self.previous is not None:
                # While the contacts stay the same, positions are linear in the pressure.
                rows += (rows - self.previous) / 10
            self.previous = before
        pressure = self.pressure
        energy, bulk, ending = workspace.relax(rows, pressure, 1e-3)
        self.estimate = bulk + 2 * energy / pressure
        if ending == UNFINISHED and self.attempts < 2:
            self.attempts += 1
            return
        self.attempts = 0
        # Where a stage cannot be seen through, further ones would gain less than they cost.
        last = pressure < LEAST_PRESSURE * math.sqrt(len(rows)) or (
            ending == UNFINISHED and pressure < 0.02 / len(rows) ** 0.5 and len(rows) > 300
        )
        if self.estimate > to_beat - TIE * abs(to_beat) and ending != UNFINISHED:
            self.over = True
        elif last:
            self.slack = 1.5 * self._worst(workspace) + 2 * workspace.frame.rounding(rows)
            # Overlaps that do not fade with the pressure mean that the circles do not fit like this.
            self.over = self.slack > 1e5 * pressure + 1e-6
            self._separate(workspace)

    def _separate(self, workspace: Workspace) -> None:
        if self.over:
            return
        workspace.relax(self.rows, self.pressure, 1e-2, slack=self.slack, steps=1500)
        self._worst(workspace)
        self.valid = not workspace.excess(self.rows).any()
        self.attempts += 1
        self.over = self.valid or self.attempts > 12
        if not self.over:
            self.slack = max(self.slack * 1.5, 1.5 * self._worst(workspace))
            self.pressure /= 2

    def _worst(self, workspace: Workspace) -> float:
        """The deepest overlap, once free radii are within their bounds."""
        circles = self.rows[:-1]
        if workspace.mode >= SUM:
            np.clip(circles[:, R], circles[:, LOW], circles[:, HIGH], out=circles[:, R])
        np.maximum(self.rows[-1, :2], workspace.frame.least, out=self.rows[-1, :2])
        return float(workspace.depths(self.rows)[0].max(initial=0.0))

    def save(self) -> dict[str, Any]:
        return dict(vars(self))
