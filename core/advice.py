"""Messages that state a fact and then advise. A log shows both, and a signed report only the fact.

Formatting such a message into another text makes it a plain string. ``joined`` does not.
"""

from __future__ import annotations


class _Advised(str):
    """The whole message, which remembers what it says without its advice."""

    fact: str


def advised(fact: str, advice: str) -> str:
    """A fact, which may be empty, followed by what the user can do about it."""
    return joined(fact, _message(advice, fact=""))


def joined(*messages: str) -> str:
    """Several messages as one, with spaces between them."""
    facts = map(fact_of, messages)
    return _message(" ".join(filter(None, messages)), " ".join(filter(None, facts)))


def fact_of(message: str) -> str:
    """A message without its advice. It is empty if there is nothing else."""
    return message.fact if isinstance(message, _Advised) else message


def _message(whole: str, fact: str) -> str:
    message = _Advised(whole)
    message.fact = fact
    return message
