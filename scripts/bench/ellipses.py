"""How often a 95% ellipse holds the truth, on a simulated traverse with repeated readings."""

import numpy as np

from ...core import Reading, adjust_network

SURVEYS = 300
PLACES = {f"P{i}": complex(25 * (i % 2), 55 * i) for i in range(-1, 8)}  # north + i·east
KNOWN = {name: (PLACES[name].imag, PLACES[name].real) for name in ("P-1", "P0", "P6", "P7")}


def simulated_book(random: np.random.Generator, sets: int, quality: float) -> list[Reading]:
    """Six sides of 60 m, centred to 1 mm. The errors are ``quality`` times the stated ones."""
    book = []
    for i in range(7):
        marks = np.array([PLACES[f"P{j}"] for j in (i, i - 1, i + 1)])
        here, *ends = marks + random.normal(0, 0.001, (3, 2)) @ [1, 1j]
        for number in range(sets):
            for j, end in zip((i - 1, i + 1), ends):
                turn = np.degrees(np.angle(end - here)) + random.normal(0, quality * 3 / 3600)
                side = abs(end - here) + random.normal(0, quality * 0.0021)
                book.append(Reading(f"P{i}", f"P{j}", turn % 360, level=side, set=str(number)))
    return book


def errors_over_ellipses(book: list[Reading]) -> list[float]:
    """For three new points, the true error over the 95% ellipse's radius in its direction."""
    result, sizes = adjust_network(book, KNOWN, None), []
    for point in (result.points[name] for name in ("P1", "P3", "P5")):
        error = complex(point.north, point.east) - PLACES[point.name]
        error *= np.exp(-1j * np.radians(point.bearing)) / result.ellipse_factor
        sizes.append(float(np.hypot(error.real / point.major, error.imag / point.minor)))
    return sizes


def run() -> None:
    for sets in (1, 2, 4, 8):
        for quality in (1 / 3, 1, 3):
            random = np.random.default_rng(sets)
            books = (simulated_book(random, sets, quality) for _ in range(SURVEYS))
            held = np.mean(np.array(list(map(errors_over_ellipses, books))) <= 1)
            verdict = "met" if held >= 0.9 else "MISSED"
            print(f"  {sets} sets, {quality:.2f} times the error: {held:.1%}  target 90% {verdict}")
