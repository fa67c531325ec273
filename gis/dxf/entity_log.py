"""What became of each entity, for the log."""

from __future__ import annotations

from collections import Counter, defaultdict
from collections.abc import Callable
from enum import Enum, auto

from ...core.i18n import tr
from ...core.listing import listed
from ...core.notation import shortened
from ..run_log import RunLog
from .records import Record

_NAMED = 30  # groups of entities in one message


class Reason(Enum):
    """Why an entity stays where it was."""

    AT_ORIGIN = auto()
    UNSUPPORTED = auto()
    EXTERNAL = auto()
    NO_POSITION = auto()
    TOO_WIDE = auto()
    VIEW = auto()


class EntityLog:
    """Counts the entities that moved, and those that stayed by their reason."""

    def __init__(self, decode: Callable[[str], str]) -> None:
        self._decode = decode
        self.moved: Counter[str] = Counter()
        self._left: dict[Reason, Counter[tuple[str, str, str]]] = defaultdict(Counter)
        self._inexact: dict[str, float] = {}

    @property
    def left_count(self) -> int:
        return sum(sum(group.values()) for group in self._left.values())

    def leave(self, entity: Record, reason: Reason) -> None:
        block = entity.text(2) if entity.dxftype == "INSERT" else ""
        self._left[reason][entity.dxftype, block, entity.text(8)] += 1

    def note_inexact(self, insert: Record, metres: float) -> None:
        name = insert.text(2)
        self._inexact[name] = max(metres, self._inexact.get(name, 0))

    def write_to(self, log: RunLog) -> None:
        kinds = ", ".join(f"{kind} {count}" for kind, count in self.moved.most_common())
        if self.moved:
            total = sum(self.moved.values())
            log.inform(tr("Entities moved: {count} ({kinds}).", count=total, kinds=kinds))
        else:
            log.warn(tr("The drawing's model has nothing that could be moved."))
        if any(kind.endswith("DIMENSION") for kind in self.moved):
            log.inform(
                tr("Dimensions show their old figures until the CAD program measures them anew.")
            )
        for reason, groups in self._left.items():
            named = [self._named(*key, count) for key, count in groups.most_common(_NAMED)]
            which = listed(named, most=_NAMED, separator="; ", total=len(groups))
            left = tr("Not moved: {count} ({which}).", count=sum(groups.values()), which=which)
            log.warn(f"{left} {_explained(reason)}")
        for name in sorted(self._inexact, key=self._inexact.__getitem__, reverse=True)[:_NAMED]:
            log.warn(
                tr(
                    "The block {name} is wide, but repeated, stretched or clipped, so it moved "
                    "whole: its corners are up to {error} mm off. For exact places, explode it "
                    "first.",
                    name=self._name(name),
                    error=round(1000 * self._inexact[name]),
                )
            )

    def _named(self, kind: str, block: str, layer: str, count: int) -> str:
        what = " ".join(self._name(text) for text in (kind, block) if text)
        return tr(
            "{count} {kind} on layer {layer}", count=count, kind=what, layer=self._name(layer)
        )

    def _name(self, text: str) -> str:
        return shortened(self._decode(text))


def _explained(reason: Reason) -> str:
    return {
        Reason.AT_ORIGIN: tr(
            "They lie near 0, 0, far from the map, as a legend does, and are still there."
        ),
        Reason.UNSUPPORTED: tr(
            "Images, solids, proxies and the like cannot be moved here, and keep their old "
            "coordinates. Explode them first, or place them again in the CAD program."
        ),
        Reason.EXTERNAL: tr("They show other files. Convert those too, or bind them first."),
        Reason.NO_POSITION: tr(
            "Their coordinates are not finite, or lie outside the domain of their CRS or of the "
            "system."
        ),
        Reason.TOO_WIDE: tr(
            "These blocks are repeated, stretched or clipped, and too wide to move whole. Explode "
            "them first."
        ),
        Reason.VIEW: tr("These views do not look straight down at the map. Set them again."),
    }[reason]
