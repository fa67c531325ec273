"""Reads point lists and field books as the algorithms do, without QGIS."""

import numpy as np

from tekdilim.core.fieldbooks.book import FieldBook, Notation
from tekdilim.core.fieldbooks.findings import Findings
from tekdilim.core.fieldbooks.titles import VOCABULARY, Wanted, find_columns
from tekdilim.core.pointlists.callbacks import log_nothing
from tekdilim.core.pointlists.detection import detect_layout
from tekdilim.core.pointlists.evidence import grade_in_any_zone
from tekdilim.core.pointlists.layout import Options
from tekdilim.core.pointlists.reader import read_points
from tekdilim.core.pointlists.sample import take_sample
from tekdilim.core.tables.titled import read_table


def grade_degrees(lon, lat):
    in_turkiye = (abs(lon - 35) < 10) & (abs(lat - 39) < 4)
    return np.where(in_turkiye, 3, np.isfinite(lon + lat))


def read_list(
    source,
    in_degrees=False,
    grade=grade_in_any_zone,
    zone=None,
    inform=log_nothing,
    warn=log_nothing,
    **settings,
):
    """Its points and bad rows. ``settings`` are the fields of ``Options``."""
    options = Options(**settings)
    sample = take_sample(source, options, in_degrees)
    layout = detect_layout(
        sample, options, geographic=in_degrees, grade=grade, inform=inform, warn=warn, zone=zone
    )
    return list(read_points(source, layout))


def read_book(source, decimal=None, in_gon=False):
    """Each row's station, angle, slope distance and instrument height."""
    measures = ("angle", "slope", "h_instr")
    table = read_table(source, VOCABULARY)
    for row in table.rows():
        table.check_cells(row)
    rows, findings = [row.cells for row in table.rows()], Findings("Row {}".format)
    wanted = [Wanted([role], "FIELD", needed=False) for role in ("station", *measures)]
    notation = Notation(in_gon, decimal=decimal)
    book = FieldBook(table.titles, find_columns(table.titles, wanted), notation, findings, rows)
    pointings = book.read(range(len(rows)), rows)
    findings.conclude()
    return list(zip(pointings.names["station"], *(pointings.values[role] for role in measures)))
