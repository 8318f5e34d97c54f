"""JSON as people and other programs write it, and as version control likes it."""

import json
from collections import Counter
from typing import Any

from layout_studio.core.errors import InputError

MOST_VALUES = 10_000_000  # A small file of empty lists would otherwise fill the memory.
MOST_FIELDS = 100_000  # Of one object. Each unknown field costs a kilobyte to explain.
_MOST_POINTS_IN_A_LINE = 8


def parse_json(data: bytes, name: str) -> Any:
    """UTF-8, -16 or -32, with or without a byte-order mark. A repeated key is an error."""

    def without_repeats(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
        if len(pairs) > MOST_FIELDS:
            raise InputError(f"{name} gives more than {MOST_FIELDS:,} fields in one place.")
        fields = dict(pairs)
        if len(fields) < len(pairs):
            [(twice, _)] = Counter(key for key, _ in pairs).most_common(1)
            raise InputError(f'{name} gives the field "{twice}" twice in one place.')
        return fields

    if too_many_values(data):
        raise InputError(f"{name} holds more than the limit of {MOST_VALUES:,} values.")
    try:
        return json.loads(data, object_pairs_hook=without_repeats)
    except InputError:
        raise
    except json.JSONDecodeError as error:
        place = f"line {error.lineno}, column {error.colno}"
        reason = error.msg.removesuffix(" at").lower()
        raise InputError(f"{name} is not valid JSON at {place}: {reason}.") from None
    except UnicodeDecodeError as error:
        line = data.count(b"\n", 0, error.start) + 1
        raise InputError(f"{name} is not UTF-8 text (line {line}). Save it as UTF-8.") from None
    except RecursionError:
        raise InputError(f"{name} is nested too deeply.") from None
    except ValueError:
        raise InputError(f"{name} holds a number with too many digits.") from None


def too_many_values(data: bytes) -> bool:
    return sum(map(data.count, b"[{,")) > MOST_VALUES


def format_json(value: Any, indent: str = "") -> str:
    """One line per entry of a list of things, so that a small edit makes a small diff."""
    if _fits_a_line(value):
        return json.dumps(value, ensure_ascii=False, allow_nan=False)
    inner = indent + "  "
    if isinstance(value, dict):
        parts = [f"{format_json(key)}: {format_json(part, inner)}" for key, part in value.items()]
    else:
        parts = [format_json(part, inner) for part in value]
    opening, closing = "{}" if isinstance(value, dict) else "[]"
    return f"{opening}\n{inner}" + f",\n{inner}".join(parts) + f"\n{indent}{closing}"


def _fits_a_line(value: Any) -> bool:
    if isinstance(value, dict):
        return "kind" not in value and all(map(_fits_a_line, value.values()))
    if not isinstance(value, list) or not value or not isinstance(value[0], list | dict):
        return True
    short = len(value) <= _MOST_POINTS_IN_A_LINE
    return short and isinstance(value[0], list) and all(map(_fits_a_line, value))
