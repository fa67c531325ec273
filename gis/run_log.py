"""What a computation has to tell its user besides the result."""

from __future__ import annotations

from collections import Counter
from collections.abc import Callable


def _ignore(_text: str) -> None:
    """The listener of a log that is only read afterwards."""


class RunLog:
    """Messages, each kept and passed on only the first time it comes."""

    def __init__(
        self,
        on_information: Callable[[str], object] = _ignore,
        on_warning: Callable[[str], object] = _ignore,
        on_failure: Callable[[str], object] = _ignore,
        on_detail: Callable[[str], object] = _ignore,
    ) -> None:
        self.information: list[str] = []
        self.warnings: list[str] = []
        self._on_information, self._on_warning = on_information, on_warning
        self._on_failure, self._on_detail = on_failure, on_detail
        self._sent: Counter[str] = Counter()
        self._repeats: Counter[str] = Counter()  # still to come again, after a rewind

    def inform(self, text: str) -> None:
        if text not in self.information:
            self.information.append(text)
            self._pass_on(self._on_information, text)

    def warn(self, text: str) -> None:
        if text not in self.warnings:
            self.warnings.append(text)
            self._pass_on(self._on_warning, text)

    def report_failure(self, text: str) -> None:
        """Tell of a part of the input that gave no result, while the run goes on."""
        self._pass_on(self._on_failure, text)

    def note_detail(self, text: str) -> None:
        """Tell how the work is done, where that has no bearing on its result. Windows omit it."""
        self._pass_on(self._on_detail, text)

    def start_again(self) -> None:
        """Forget what has been said, so that it is said again for the next layer."""
        self.information.clear()
        self.warnings.clear()

    def rewind(self) -> None:
        """The work starts over. What it has already told is not told twice."""
        self._repeats = self._sent.copy()
        self.start_again()

    def _pass_on(self, listener: Callable[[str], object], text: str) -> None:
        if self._repeats[text]:
            self._repeats[text] -= 1
        else:
            self._sent[text] += 1
            listener(text)
