"""Containers and keep-outs, as users write them."""

import math
from typing import Literal

from pydantic import Field

from solver.packing.model import Length, Model, Number

MAX_POINTS = 10_000


class Container(Model):
    """Squares and rectangles have their lower left corner at the origin, a circle its centre."""

    shape: Literal["square", "rectangle", "circle", "polygon"]
    side: Length | None = None
    width: Length | None = None
    height: Length | None = None
    radius: Length | None = None
    diameter: Length | None = None
    points: list[tuple[Number, Number]] | None = Field(None, min_length=3, max_length=MAX_POINTS)

    @property
    def size(self) -> float | None:
        """A circle's radius, however it was given."""
        return size_of(self.radius, self.diameter)

    @property
    def sides(self) -> tuple[float | None, float | None]:
        """A square's or rectangle's width and height."""
        return (self.side, self.side) if self.shape == "square" else (self.width, self.height)


class KeepOut(Model):
    """A region that no circle may enter."""

    shape: Literal["circle", "polygon"]
    x: Number | None = None
    y: Number | None = None
    radius: Length | None = None
    diameter: Length | None = None
    points: list[tuple[Number, Number]] | None = Field(None, min_length=3, max_length=MAX_POINTS)

    @property
    def size(self) -> float | None:
        """A circle's radius, however it was given."""
        return size_of(self.radius, self.diameter)


def size_of(radius: float | None, diameter: float | None, area: float | None = None) -> float | None:
    if radius is not None:
        return radius
    if diameter is not None:
        return diameter / 2
    return None if area is None else math.sqrt(area / math.pi)
