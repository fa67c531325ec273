"""The verdict that opens a report, and the marks that show a test's outcome wherever it stands.

An outcome is told by its word, its sign and its frame as well as by colour, so that it survives a
black-and-white printer.
"""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from enum import Enum
from typing import NamedTuple

from ...core.advice import fact_of
from ...core.i18n import tr
from .markup import Markup, table, tag


class Outcome(Enum):
    """Each value is a class of report.css."""

    PASSED = "passed"
    DOUBTFUL = "doubtful"
    UNTESTED = "untested"
    FAILED = "failed"

    @classmethod
    def of(cls, *, fails: bool) -> Outcome:
        return cls.FAILED if fails else cls.PASSED

    def mark(self, text: str = "") -> Markup:
        """The outcome's sign before ``text``, or before its usual word."""
        sign, word = {
            Outcome.PASSED: ("✓", tr("passes")),
            Outcome.DOUBTFUL: ("!", tr("passes, but the test is weak")),
            Outcome.UNTESTED: ("?", tr("not tested")),
            Outcome.FAILED: ("✗", tr("FAILS")),
        }[self]
        return tag("span", f"{sign}\N{NO-BREAK SPACE}{text or word}", class_=f"mark {self.value}")


class Criterion(NamedTuple):
    """A test that the result must pass, with its figures as they are printed."""

    name: str
    value: str
    limit: str
    outcome: Outcome


class Verdict(NamedTuple):
    """``findings`` and ``warnings`` are the log's messages. A warning may be among both."""

    outcome: Outcome
    headline: str
    findings: Sequence[str]
    warnings: Sequence[str]
    criteria: Sequence[Criterion] = ()

    @classmethod
    def of_tests(
        cls, criteria: Sequence[Criterion], findings: Sequence[str], warnings: Sequence[str]
    ) -> Verdict:
        """A plain pass needs every test to be made and passed, and no warning."""
        outcomes = {criterion.outcome for criterion in criteria}
        if Outcome.FAILED in outcomes:
            outcome, headline = Outcome.FAILED, tr("FAILED: not every test passes")
        elif outcomes <= {Outcome.UNTESTED}:
            outcome, headline = Outcome.UNTESTED, tr("NOT TESTED")
        elif outcomes != {Outcome.PASSED} or any(map(fact_of, warnings)):
            outcome, headline = Outcome.DOUBTFUL, tr("PASSED, with reservations")
        else:
            outcome, headline = Outcome.PASSED, tr("PASSED every test")
        return cls(outcome, headline, findings, warnings, criteria)

    def banner(self) -> Markup:
        return tag("p", self.outcome.mark(self.headline), class_=f"verdict {self.outcome.value}")

    def grounds(self) -> list[Markup]:
        """The tests beside their limits, and then what was found."""
        titles = [tr("Test"), tr("Outcome"), tr("Value"), tr("Limit")]
        rows = [[one.name, one.outcome.mark(), one.value, one.limit] for one in self.criteria]
        tests = [table(titles, rows, text_columns=2)] if rows else []
        return [*tests, notes([*self.findings, *self.warnings], self.warnings)]


def notes(messages: Iterable[str], warnings: Iterable[str] = ()) -> Markup:
    """A list of the log's messages, each once and without its advice. The warnings stand out."""
    marked = set(map(fact_of, warnings))
    items = (
        tag("li", fact, class_="warning" if fact in marked else "finding")
        for fact in dict.fromkeys(map(fact_of, messages))
        if fact
    )
    return tag("ul", *items, class_="notes")
