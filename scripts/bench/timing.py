"""Timing and printing, shared by every topic of the benchmark."""

from __future__ import annotations

import time
from collections.abc import Callable


def seconds(work: Callable[[], object]) -> float:
    """The wall time of one call."""
    start = time.perf_counter()
    work()
    return time.perf_counter() - start


def compare(
    label: str,
    ours: Callable[[], object],
    peer: Callable[[], object],
    target: float | None,
    runs: int = 5,
) -> None:
    """Print our speed over the peer's: the best of each, in turns so that both meet any load."""
    our_time, peer_time = best_of(runs, ours, peer)
    print_ratio(label, our_time, peer_time, target)


def best_of(runs: int, *works: Callable[[], object]) -> list[float]:
    """The shortest time of each, taken in turns."""
    return list(map(min, zip(*([seconds(work) for work in works] for _ in range(runs)))))


def print_ratio(label: str, our_time: float, peer_time: float, target: float | None) -> None:
    ratio = peer_time / our_time
    verdict = f"target {target}× {'met' if ratio >= target else 'MISSED'}" if target else ""
    print(
        f"  {label:<44} {our_time * 1e3:8.1f} ms  peer {peer_time * 1e3:8.1f} ms"
        f"  {ratio:5.2f}×  {verdict}",
        flush=True,
    )


def report(label: str, measured: float, limit: float) -> None:
    """Print a time in seconds that has a limit and no peer."""
    verdict = "met" if measured < limit else "MISSED"
    print(f"  {label:<44} {measured * 1e3:8.1f} ms  limit {limit * 1e3:g} ms {verdict}", flush=True)


def print_growth(label: str, base: float, grown: float, unit: str, limit: float) -> None:
    """Print two costs of our own, of which the second may be some times the first."""
    verdict = "met" if grown / base <= limit else "MISSED"
    print(
        f"  {label:<44} {base:8.1f} {unit}  then {grown:8.1f} {unit}"
        f"  {grown / base:5.2f}×  limit {limit}× {verdict}",
        flush=True,
    )
