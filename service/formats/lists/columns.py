"""Which row is the header, and what each of its columns holds."""

import re
import unicodedata
from collections.abc import Sequence
from typing import NamedTuple

from service.formats.lists.rows import Cell, Row
from service.formats.lists.units import is_square, unit_of
from service.formats.text import one_line

SIZES = ("diameter", "radius", "area")

# In each role an earlier name beats a later one. Names are compared without case, accents or punctuation.
_NAMES = {
    "id": "id, name, part id, part number, part no, part name, part, label, item, ref, reference, tag, sku, code, "
    "bezeichnung, teil, artikel, nom, nombre, nome, naam, nazwa, nazev, название, наименование, designation, "
    "description",
    "diameter": "diameter, diameters, dia, diam, ø, ⌀, \u2205, od, o d, durchmesser, diametre, diametro, srednica, "
    "prumer, диаметр, d",
    "radius": "radius, radii, rad, rayon, radio, raggio, raio, straal, радиус, r",
    "area": "area, areas, flache, aire, surface, площадь",
    "size": "size, sizes, grosse, taille",
    "count": "count, quantity, qty, counts, quantities, pcs, pieces, copies, anzahl, menge, stuck, stuckzahl, stk, "
    "quantite, qte, cantidad, quantita, quantidade, aantal, antal, ilosc, pocet, количество",
    "value": "value, values, wert, valeur, valor",
    "unit": "unit, units, einheit, unite",
}
_RANKS = {name: (role, rank) for role, names in _NAMES.items() for rank, name in enumerate(names.split(", "))}
# A longer title, such as "Outer diameter", is found by one of these words, unless another rules it out.
_KEYWORDS = {"diameter", "dia", "ø", "radius", "count", "quantity", "qty", "pieces", "pcs", "name", "id", "size"}
_OTHER_THINGS = {"min", "max", "minimum", "maximum", "inner", "inside", "internal", "bend", "tolerance", "sheet"}
_LOOSE = 100


class Column(NamedTuple):
    position: int
    title: str
    role: str | None = None
    rank: int = 0
    unit: str | None = None
    square: bool = False

    @property
    def loose(self) -> bool:
        """Found by one word of its title."""
        return self.rank >= _LOOSE

    @property
    def name(self) -> str:
        letters, rest = "", self.position + 1
        while rest:
            rest, letter = divmod(rest - 1, 26)
            letters = chr(ord("A") + letter) + letters
        return f'column {letters} "{one_line(self.title, 40)}"' if self.title else f"column {letters}"


class Header(NamedTuple):
    row: Row
    columns: list[Column]
    score: tuple[bool, int, int]
    """Whether sizes follow it, then how many roles it names exactly, and how many at all."""


def find_header(rows: Sequence[Row]) -> Header | None:
    """The likeliest of the rows that name a size. A title above it may well mention one too."""
    headers = []
    for index, row in enumerate(rows):
        columns = [_column(position, cell) for position, cell in enumerate(row.cells[:1000])]
        sizes = [column for column in columns if column.role in (*SIZES, "size")]
        if sizes:
            below = (str(later.cell(size.position)) for later in rows[index + 1 : index + 4] for size in sizes)
            followed = any(re.match(r"\W?\s?\d", cell) for cell in below)
            named = [column for column in columns if column.role]
            exact = {column.role for column in named if not column.loose}
            headers.append(Header(row, columns, (followed, len(exact), len({column.role for column in named}))))
    return max(headers, key=lambda header: header.score, default=None)


def _column(position: int, cell: Cell) -> Column:
    title = str(cell)
    spaced = re.sub(r"(?<=[a-z]{2})(?=[A-Z])", " ", title[:200]).replace("^2", "2")
    plain = "".join(c for c in unicodedata.normalize("NFKD", spaced.casefold()) if not unicodedata.combining(c))
    words = re.findall('[^\\W_]+|[⌀\u2205"]', plain)
    unit, square = None, False
    # The last unit counts: in "diameter in mm", "in" is none.
    for index in range(len(words) - 1, 0, -1):
        is_preposition = words[index] == "in" and index < len(words) - 1 and not re.search(r"\bin[.)\]]", plain)
        if not is_preposition and (unit := unit_of(words[index])):
            square = is_square(words[index]) or words[index - 1] in ("sq", "square")
            words = [word for word in words[:index] if word not in ("in", "en", "sq", "square")] + words[index + 1 :]
            break
    unbracketed = re.findall(r"[^\W_]+", re.sub(r"[(\[].*", "", plain))
    if _OTHER_THINGS.intersection(words):
        return Column(position, title)
    if exact := _RANKS.get(" ".join(words)):
        return Column(position, title, *exact, unit, square)
    keywords = [word for word in words if word in _KEYWORDS] if len(words) <= 5 else []
    if found := _RANKS.get(" ".join(unbracketed)) or min(map(_RANKS.__getitem__, keywords), default=None):
        return Column(position, title, found[0], _LOOSE, unit, square)
    return Column(position, title)
