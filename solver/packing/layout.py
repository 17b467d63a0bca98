"""Circles in a container, as arrays in the user's coordinates."""

from dataclasses import dataclass
from typing import Any, Self

from solver.arrays import Floats, Ints
from solver.packing.shapes import Container


@dataclass(frozen=True)
class Layout:
    """One row for each placed circle, pins too, in the order of the spec's entries."""

    container: Container
    """With every size filled in."""
    value: float
    entry: Ints
    """Each circle's index into the spec's `circles`, ascending."""
    sheet: Ints
    x: Floats
    y: Floats
    radius: Floats

    def save(self) -> dict[str, Any]:
        return {**vars(self), "container": self.container.model_dump(exclude_none=True)}

    @classmethod
    def load(cls, data: dict[str, Any]) -> Self:
        return cls(**{**data, "container": Container.model_validate(data["container"])})

    def circles(self, ids: list[str]) -> list[dict[str, Any]]:
        """The rows as a result lists them."""
        rows: list[dict[str, Any]] = []
        previous = instance = -1
        columns = (self.entry, self.sheet, self.x, self.y, self.radius)
        for entry, sheet, x, y, radius in zip(*(column.tolist() for column in columns), strict=True):
            instance = instance + 1 if entry == previous else 0
            previous = entry
            rows.append({"id": ids[entry], "instance": instance, "sheet": sheet, "x": x, "y": y, "radius": radius})
        return rows
