"""Units as people write them."""

import re

_SPELLINGS = {
    "mm": "mm мм millimeter millimeters millimetre millimetres",
    "cm": "cm см centimeter centimeters centimetre centimetres",
    "m": "m м meter meters metre metres",
    "in": "in inch inches zoll \" '' \u2033 \u201d",
    "ft": "ft foot feet ' \u2032",
}
_UNITS = {spelling: unit for unit, spellings in _SPELLINGS.items() for spelling in spellings.split()}
_FOREIGN = "\u03bcm um micron microns nm dm km yd yard yards mil mils thou px pt ha acre acres awg"

KNOWN = tuple(_SPELLINGS)
MILLIMETRES = {"mm": 1.0, "cm": 10.0, "m": 1000.0, "in": 25.4, "ft": 304.8}
BULK = ("m", "ft")
"""The units by which cable and pipe are sold."""


def unit_of(text: str) -> str | None:
    """One of KNOWN, also for its square; a unit that a spec cannot have, as written; or None for any other text."""
    name = re.sub(r"^(square|sq)[. ]*|(\^?2|²|\.)$", "", text.strip().casefold())
    return name if name in _FOREIGN.split() else _UNITS.get(name)


def is_square(text: str) -> bool:
    return bool(re.search(r"^sq|[2²]$", text.strip().casefold()))
