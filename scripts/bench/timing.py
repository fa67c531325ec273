"""Timing and printing, shared by every topic of the benchmark."""

import time
from collections.abc import Callable


def seconds(work: Callable[[], object]) -> float:
    """The wall time of one call."""
    start = time.perf_counter()
    work()
    return time.perf_counter() - start


def compare(
    label: str, ours: Callable[[], object], peer: Callable[[], object], target: float, runs: int = 5
) -> None:
    """Print our speed over the peer's: the best of each, in turns so that both meet any load."""
    pairs = [(seconds(ours), seconds(peer)) for _ in range(runs)]
    our_time, peer_time = map(min, zip(*pairs))
    ratio = peer_time / our_time
    verdict = "met" if ratio >= target else "MISSED"
    print(
        f"  {label:<44} {our_time * 1e3:8.1f} ms  peer {peer_time * 1e3:8.1f} ms"
        f"  {ratio:5.2f}×  target {target}× {verdict}",
        flush=True,
    )


def report(label: str, measured: float, limit: float) -> None:
    """Print a time in seconds that has a limit and no peer."""
    verdict = "met" if measured < limit else "MISSED"
    print(f"  {label:<44} {measured * 1e3:8.1f} ms  limit {limit * 1e3:g} ms {verdict}", flush=True)
