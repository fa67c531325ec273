"""Lists of names, cut to fit in a message."""

from __future__ import annotations

from collections.abc import Iterable

from .notation import shortened

_LONGEST_ITEM = 200  # characters


def listed(
    items: Iterable[object], *, most: int = 20, separator: str = ", ", total: int | None = None
) -> str:
    """The first ``most`` items, and how many are left out: "A, B, C … (+4)".

    ``total`` is the length of the whole list, for a caller that has kept only its beginning.
    """
    given = list(items)
    shown = [shortened(str(item), _LONGEST_ITEM) for item in given[:most]]
    left_out = (len(given) if total is None else total) - len(shown)
    text = separator.join(shown)
    return f"{text} … (+{left_out})" if left_out > 0 else text
