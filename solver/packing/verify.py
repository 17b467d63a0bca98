"""Is a layout valid? Nothing here is shared with the search."""

import math
from collections.abc import Iterator
from fractions import Fraction
from typing import Literal

import numpy as np
from pydantic import BaseModel, Field

from solver.packing.clearance.pairs import overlaps
from solver.packing.clearance.walls import WALL, Walls
from solver.packing.layout import Layout
from solver.packing.rules import ALLOWANCE, Entries, is_strict
from solver.packing.shapes import Container
from solver.packing.spec import FREE_RADII, Spec

__all__ = ["Fault", "Verifier", "is_strict"]

LARGEST_NUMBER = 1e120
"""Squares of anything larger could overflow."""

Kind = Literal[
    "malformed",
    "container",
    "id",
    "order",
    "count",
    "sheet",
    "pin",
    "size",
    "value",
    "claim",
    "wall",
    "keep_out",
    "overlap",
]


class Named(BaseModel):
    """A circle in the result that was checked."""

    index: int = Field(description="Its place in the result's `circles`")
    id: str | None = None
    instance: int | None = None


class Fault(BaseModel):
    kind: Kind
    message: str
    circles: list[Named] = Field(default_factory=list)
    amount: float | None = Field(None, description="How far off it is: a length, a count or a value")


class Verifier:
    """Judges layouts for one spec."""

    def __init__(self, spec: Spec) -> None:
        self.spec, self.ids, self.entries = spec, spec.ids, Entries(spec)
        self._strict = is_strict(spec)
        self._walls = Walls(spec.container, spec.keep_out)
        self._extent = spec.container.extent
        self._gap, self._margin = Fraction(spec.gap), Fraction(spec.margin)
        self._has_pins = bool(self.entries.pinned.any())

    def passes(self, layout: Layout) -> bool:
        return self._well_formed(layout) and next(self.faults(layout), None) is None

    def faults(self, layout: Layout) -> Iterator[Fault]:
        """Everything wrong with a layout of finite numbers and known entries, found as it is asked for."""
        if fault := self._container_fault(layout.container):
            yield fault
            return
        yield from self._count_faults(layout)
        yield from self._size_faults(layout)
        if not math.isclose(layout.value, value := self.value_of(layout), rel_tol=1e-9):
            message = f"value is {layout.value:.12g}, and the layout gives {value:.12g}"
            yield Fault(kind="value", message=message, amount=abs(layout.value - value))
        yield from self.clearance_faults(layout)

    def value_of(self, layout: Layout) -> float:
        """What the circles and container give. Under max_scale, each radius is held to the layout's own value."""
        match self.spec.objective:
            case "max_area":
                return math.pi * float(np.square(layout.radius).sum())
            case "max_sum_radii":
                return float(layout.radius.sum())
            case "max_count":
                return float(len(layout.x))
            case "max_value":
                return float(self.entries.value[layout.entry].sum())
            case "min_sheets":
                return float(len(np.unique(layout.sheet)))
            case "max_scale":
                return layout.value
        box = layout.container
        if box.shape != "rectangle":
            return box.size or box.extent
        return math.prod(got for asked, got in zip(self.spec.container.sides, box.spans, strict=True) if asked is None)

    def clearance_faults(self, layout: Layout) -> Iterator[Fault]:
        spec, box, x, y, radius = self.spec, layout.container, layout.x, layout.y, layout.radius
        gap, margin, allowed = self._gap, self._margin, Fraction(0)
        if not self._strict:
            allowed = ALLOWANCE * Fraction(self._extent if box.shape == "polygon" else box.extent)
            gap, margin = gap - allowed, margin - allowed
        for row, region, amount in self._walls.crossings(box, x, y, radius, margin):
            what = "crosses the wall" if region == WALL else f"enters keep_out[{region}]"
            what += " or its margin" if spec.margin else ""
            amount += allowed
            yield self._fault(
                "wall" if region == WALL else "keep_out", layout, [row], f"{what} by {amount:.6g}", amount
            )
        for first, second, amount in overlaps(x, y, radius, layout.sheet, gap):
            what = "are nearer than the gap" if spec.gap else "overlap"
            amount += allowed
            yield self._fault("overlap", layout, [first, second], f"{what} by {amount:.6g}", amount)

    def _well_formed(self, layout: Layout) -> bool:
        entry, n = layout.entry, len(layout.entry)
        if not math.isfinite(layout.value) or any(
            len(c) != n for c in (layout.x, layout.y, layout.radius, layout.sheet)
        ):
            return False
        return n == 0 or bool(
            np.abs(np.concatenate([layout.x, layout.y, layout.radius])).max() <= LARGEST_NUMBER
            and layout.radius.min() > 0
            and 0 <= entry[0] <= entry[-1] < len(self.ids)
            and (entry[1:] >= entry[:-1]).all()
        )

    def _container_fault(self, got: Container) -> Fault | None:
        asked = self.spec.container
        if got.shape != asked.shape:
            return Fault(kind="container", message=f"the container is a {got.shape}, not a {asked.shape}")
        if got.points is not asked.points and got.points != asked.points:
            return Fault(kind="container", message="the container's points are not the spec's")
        if asked.shape == "polygon":
            return None
        for wanted, size in (
            [(asked.size, got.size)] if got.shape == "circle" else zip(asked.sides, got.sides, strict=True)
        ):
            if size is None or not 0 < size <= LARGEST_NUMBER:
                return Fault(kind="container", message="the container lacks a size")
            if wanted is not None and size != wanted:
                message = f"the container has a size of {size} where the spec has {wanted}"
                return Fault(kind="container", message=message, amount=abs(size - wanted))
        return None

    def _count_faults(self, layout: Layout) -> Iterator[Fault]:
        entries, sheet = self.entries, layout.sheet
        placed = np.bincount(layout.entry, minlength=len(self.ids))
        for index in np.flatnonzero(np.where(entries.optional, placed > entries.count, placed != entries.count)):
            message = f"{self.ids[index]!r}: {entries.count[index]:.0f} asked for, and {placed[index]} placed"
            yield Fault(kind="count", message=message, amount=abs(entries.count[index] - placed[index]))
        if sheet.any():
            sheets = len(np.unique(sheet)) if self.spec.objective == "min_sheets" else 1
            for row in np.flatnonzero((sheet < 0) | (sheet >= sheets)):
                what = f"is on sheet {sheet[row]}, and the sheets are numbered 0 to {sheets - 1}"
                yield self._fault("sheet", layout, [row], what, None)
        if self._has_pins:
            moved = np.hypot(layout.x - entries.x[layout.entry], layout.y - entries.y[layout.entry])
            for row in np.flatnonzero(entries.pinned[layout.entry] & ((moved > 0) | (sheet != 0))):
                what = f"is pinned, and moved by {moved[row]:.6g}" if moved[row] else "is pinned, and left sheet 0"
                yield self._fault("pin", layout, [row], what, moved[row])

    def _size_faults(self, layout: Layout) -> Iterator[Fault]:
        entries, entry, radius = self.entries, layout.entry, layout.radius
        wanted = entries.size[entry]
        if self.spec.objective in FREE_RADII:
            low, high = entries.min_radius[entry], entries.max_radius[entry]
            for row in np.flatnonzero(((radius < low) | (radius > high)) & np.isnan(wanted)):
                small = radius[row] < low[row]
                name, limit = ("below its min_radius", low[row]) if small else ("above its max_radius", high[row])
                what = f"has radius {radius[row]}, {name} of {limit:.9g}"
                yield self._fault("size", layout, [row], what, abs(radius[row] - limit))
            if not self._has_pins:
                return
        elif self.spec.objective == "max_scale":
            wanted = np.where(entries.pinned[entry], wanted, wanted * layout.value)
        off = np.abs(radius - wanted)
        for row in np.flatnonzero(off > 1e-14 * np.maximum(radius, wanted)):
            yield self._fault("size", layout, [row], f"has radius {radius[row]}, not {wanted[row]}", off[row])

    def _fault(self, kind: Kind, layout: Layout, rows: list[int], what: str, amount: float | None) -> Fault:
        entries = layout.entry[rows]
        named = [
            Named(index=row, id=self.ids[entry], instance=row - first)
            for row, entry, first in zip(rows, entries, np.searchsorted(layout.entry, entries), strict=True)
        ]
        who = " and ".join(f"{circle.id!r} #{circle.instance}" for circle in named)
        return Fault(kind=kind, message=f"{who} {what}", circles=named, amount=amount)
