"""A plane adjustment with dense matrices, written apart from the product's."""

import numpy as np


def design(book, places):
    """The weighted design matrix and misclosures of rows that have their own standard deviations.

    The unknowns are each place's east and north, and then an orientation for each station.
    """
    names = list(places)
    stations = list(dict.fromkeys(row.station for row in book))
    rows, gaps, zeros = [], [], {}
    for row in book:
        start, end = 2 * names.index(row.station), 2 * names.index(row.target)
        east, north = np.subtract(places[row.target], places[row.station])
        side, turn = np.hypot(east, north), np.arctan2(east, north) - np.radians(row.direction)
        turn = np.angle(np.exp(1j * (zeros.setdefault(row.station, turn) - turn)))
        for by, zero, gap, sigma in (
            ((north / side**2, -east / side**2), -1, turn, np.radians(row.sd_direction)),
            ((east / side, north / side), 0, row.level - side, row.sd_distance),
        ):
            line = np.zeros(2 * len(names) + len(stations))
            line[end : end + 2], line[start : start + 2] = by, np.negative(by)
            line[2 * len(names) + stations.index(row.station)] = zero
            rows.append(line / sigma)
            gaps.append(gap / sigma)
    return np.array(rows), np.array(gaps)
