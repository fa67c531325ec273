"""What a message calls a setting, which depends on where the message is read.

A message knows only the setting's id. The dialog or window that runs the work knows its label,
so the two cannot drift apart. A Python caller gets the argument's name.
"""

from __future__ import annotations

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from typing import Optional

# From an id in capitals to the words for it; None if the reader has no such setting.
SettingNames = Callable[[str], Optional[str]]

_PYTHON_ARGUMENTS = {
    "ANGLES": "angles",
    "APPROXIMATE": "approximate",
    "AXIS_ORDER": "east_first",
    "COLUMNS": "columns",
    "DECIMAL": "decimal",
    "ENCODING": "encoding",
    "FACE_RIGHT": "raw_faces",
    "HEIGHT": "site_height",
    "KEEP": "keep",
    "LEVEL_AT": "level_at",
    "SHEET": "sheet",
}


def _python_name(key: str) -> str | None:
    return f"{_PYTHON_ARGUMENTS[key]} ({key})" if key in _PYTHON_ARGUMENTS else None


_names: ContextVar[SettingNames] = ContextVar("setting_names", default=_python_name)


@contextmanager
def naming_settings(names: SettingNames) -> Iterator[None]:
    """Messages that this thread makes inside the block call settings by ``names``."""
    token = _names.set(names)
    try:
        yield
    finally:
        _names.reset(token)


def setting_name(key: str) -> str:
    """The words for a parameter's id, such as ``COLUMNS``, or for an argument such as ``lat_0``."""
    names = _names.get()
    is_own_argument = names is _python_name and key.islower()
    return key if is_own_argument else names(key.upper()) or key


def has_setting(key: str) -> bool:
    """Whether the reader can reach a setting, so that advice to change it is of any use."""
    return _names.get()(key) is not None


def quoted_label(label: str) -> str:
    """A label in quotes, without an explanation in brackets at its end. A unit there stays."""
    words, _, bracket = label.rpartition(" (")
    return f"“{words if words and bracket.endswith(')') and ' ' in bracket else label}”"
