"""Which of two points the collective keeps."""

from typing import Any

import numpy as np

from solver.collective.game import Point


class FeasibilityRule:
    """Accept a point that violates at most mu constraints; between feasible points, only one that is no worse.

    mu is always the count of the point last accepted, so it needs no state of its own.
    """

    def accepts(self, candidate: Point, current: Point, temperature: float, rng: np.random.Generator) -> bool:
        if current.violated or candidate.violated:
            return candidate.violated <= current.violated
        return candidate.cost <= current.cost

    def better(self, one: Point, other: Point, by: float = 0.0) -> bool:
        """Does `one` beat `other`, in cost by more than `by`?"""
        return (one.violated, one.cost + by) < (other.violated, other.cost)

    def save(self) -> dict[str, Any]:
        return {}

    def load(self, data: dict[str, Any]) -> None:
        pass
