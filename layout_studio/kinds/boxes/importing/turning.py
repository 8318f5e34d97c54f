"""The many ways in which a packing list says how a box may turn."""

from layout_studio.core.columns import NO, YES, word_set, words_of
from layout_studio.core.errors import InputError
from layout_studio.kinds.boxes.problem import BoxesProblem

_ANY_WAY = word_set("any all free anyway")
_NOT_FORCED = (NO - {"fixed"}) | {"any", "free"}
_LENGTHWISE = word_set("l lengthwise length fixed langs")
_WIDTHWISE = word_set("w widthwise width crosswise quer")


def size_and_turn(
    problem: BoxesProblem, size: list[float], turn: str, orientation: str, upright: str
) -> tuple[list[float], list[str]]:
    """The size as it will lie, and the axes among which its sides may be exchanged."""
    if not any(map(_word, (turn, orientation, upright))):
        return size, []
    floor = [problem.axes[at] for at in problem.base_axes]
    space = [axis for at, axis in enumerate(problem.axes) if at != problem.time_axis]
    forced, stands = _word(orientation), _word(upright)
    if stands and stands not in YES | NO:
        raise InputError(f'upright should be yes or no, not "{upright}".')
    if forced in _WIDTHWISE and len(floor) > 1:
        along, across = problem.base_axes[:2]
        size[along], size[across] = size[across], size[along]
    if forced in _LENGTHWISE | _WIDTHWISE or _word(turn) in NO:
        return size, []
    if forced and forced not in _NOT_FORCED:
        raise InputError(f'the orientation "{orientation}" is not none, lengthwise or widthwise.')
    if not _word(turn) or _word(turn) in YES:
        return size, space if stands in NO else floor
    axes = space if _word(turn) in _ANY_WAY else _axes_in(turn, problem)
    return size, [axis for axis in axes if axis != "z" or stands not in YES]


def _word(text: str) -> str:
    return "".join(words_of(text)) if text else ""


def _axes_in(text: str, problem: BoxesProblem) -> list[str]:
    for names in (set(words_of(text)), set(_word(text))):
        if names <= {axis.casefold() for axis in problem.axes}:
            return [axis for axis in problem.axes if axis.casefold() in names]
    raise InputError(f'turn should be yes, no, any or a list of axes, not "{text}".')
