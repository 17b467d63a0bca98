"""JSON from a stranger: measured before it is parsed, since a few megabytes of brackets would fill gigabytes."""

import json
from collections import Counter
from typing import Any

import numpy as np

from service.api.problems import Problem
from solver.packing.spec import MAX_CIRCLES

MAX_DEPTH = 32
MAX_BRACKETS = 5 * MAX_CIRCLES
"""Room for a spec's circles, its `start_from`, a result to verify, and polygons."""
MAX_VALUES = 25 * MAX_CIRCLES
_NOT_STRUCTURE = bytes(set(range(256)) - set(b'[]{},"'))


def parse_json(body: bytes) -> Any:
    try:
        text = body.decode(json.detect_encoding(body))
        _measure(text.encode())
        return json.loads(text, object_pairs_hook=_without_repeats)
    except json.JSONDecodeError as error:
        detail = f"the body is not JSON: {error.msg} at line {error.lineno}, column {error.colno}"
    except UnicodeError:
        detail = "the body is not JSON: send it as UTF-8"
    except ValueError:
        detail = "the body has a number with thousands of digits"
    raise Problem(400, detail, "body")


def _measure(utf8: bytes) -> None:
    unescaped = utf8.replace(b"\\\\", b"").replace(b'\\"', b"")
    marks = np.frombuffer(unescaped.translate(None, _NOT_STRUCTURE), np.uint8)
    marks = marks[~np.logical_xor.accumulate(marks == ord('"'))]
    opens, closes = ((marks == ord(square)) | (marks == ord(curly)) for square, curly in ("[{", "]}"))
    steps = opens[opens | closes][: 2 * MAX_BRACKETS]
    if np.where(steps, 1, -1).cumsum().max(initial=0) > MAX_DEPTH:
        raise Problem(422, f"the body is nested more than {MAX_DEPTH} deep, which no job is", "body")
    if np.count_nonzero(opens) > MAX_BRACKETS or np.count_nonzero(marks == ord(",")) > MAX_VALUES:
        limits = f"{MAX_BRACKETS:,} lists and objects, or {MAX_VALUES:,} values"
        raise Problem(422, f"the body has more than {limits}; a job has at most {MAX_CIRCLES:,} circles", "body")


def _without_repeats(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    found = dict(pairs)
    if len(found) < len(pairs):
        name = Counter(name for name, _ in pairs).most_common(1)[0][0][:80]
        raise Problem(422, f"{name}: given twice in one object; keep one", name)
    return found
