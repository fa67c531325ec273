"""What became of each entity, for the log."""

from __future__ import annotations

from collections import Counter, defaultdict
from collections.abc import Callable
from enum import Enum, auto

from ...core.i18n import localized, tr
from ...core.listing import listed
from ...core.notation import shortened
from ..run_log import RunLog
from .records import Record

_NAMED = 30  # groups of entities in one message

_Group = tuple[str, str, str]  # an entity's type, its block if it is an insert, and its layer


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
        self._left: dict[Reason, Counter[_Group]] = defaultdict(Counter)
        self._errors: dict[_Group, list[float]] = defaultdict(list)
        self._strays: list[Record] = []

    @property
    def left_count(self) -> int:
        return sum(sum(group.values()) for group in self._left.values())

    def leave(self, entity: Record, reason: Reason) -> None:
        """Note an entity that stays where it was."""
        self._left[reason][_group(entity)] += 1

    def note_inexact(self, entity: Record, metres: float) -> None:
        """Note how far off a part of an entity is that moved by one similarity."""
        self._errors[_group(entity)].append(metres)

    def note_stray(self, entity: Record) -> None:
        """Note an entity that reaches from the map to the origin."""
        self._strays.append(entity)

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
        if self._strays:
            log.warn(self._of_strays())
        if self._errors:
            log.warn(self._of_errors())

    def _of_strays(self) -> str:
        named = []
        for entity in self._strays[:_NAMED]:
            name, handle = self._named(*_group(entity), count=1), self._name(entity.text(5))
            named.append(
                tr("{entity}, handle {handle}", entity=name, handle=handle) if handle else name
            )
        return tr(
            "Entities with a stray point near 0, 0, far from the map: {count} ({which}). They "
            "moved point by point. Correct or erase them in the CAD program.",
            count=len(self._strays),
            which=listed(named, most=_NAMED, separator="; ", total=len(self._strays)),
        )

    def _of_errors(self) -> str:
        worst_first = sorted(self._errors.items(), key=lambda item: -max(item[1]))
        named = [
            tr(
                "{entities}, up to {error} mm off",
                entities=self._named(*group, count=len(errors)),
                error=localized(1000 * max(errors), ".1f" if max(errors) < 0.01 else ".0f"),
            )
            for group, errors in worst_first[:_NAMED]
        ]
        return tr(
            "These keep their shape, and are too wide for that to be exact: {which}. For exact "
            "positions, first explode them or draw them as polylines.",
            which=listed(named, most=_NAMED, separator="; ", total=len(worst_first)),
        )

    def _named(self, kind: str, block: str, layer: str, count: int) -> str:
        what = " ".join(self._name(text) for text in (kind, block) if text)
        return tr(
            "{count} {kind} on layer {layer}", count=count, kind=what, layer=self._name(layer)
        )

    def _name(self, text: str) -> str:
        return shortened(self._decode(text))


def _group(entity: Record) -> _Group:
    block = entity.text(2) if entity.dxftype == "INSERT" else ""
    return entity.dxftype, block, entity.text(8)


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
