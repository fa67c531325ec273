"""The bulk path's reader and writer threads end with the run, and lose none of its faults."""

import errno
import os
import threading
import time

import pytest
from bulk_path import IN_BULK, needs_bulk
from layers import Log, column, output, run
from osgeo import gdal, ogr
from qgis.core import QgsProcessingException
from windows import open_paths

from tekdilim.gis.reading import bulk
from tekdilim.gis.writing.bulk import BulkWriter
from tekdilim.scripts.samples import write_layer

pytestmark = needs_bulk
BATCH, BATCHES = 16, 20
NAMES = [f"P.{number}" for number in range(BATCH * BATCHES)]


@pytest.fixture
def given(tmp_path, monkeypatch):
    """A run's parameters. Afterwards no thread, draft or open file may be left."""
    monkeypatch.setattr(bulk, "BATCH_FEATURES", BATCH)
    source = write_layer(tmp_path / "in.gpkg", "points", len(NAMES), register=True)
    (tmp_path / "out").mkdir()
    yield {"INPUT": source, "OUTPUT": tmp_path / "out" / "a.gpkg"}
    assert [one.name for one in threading.enumerate() if "tekdilim" in one.name] == []
    assert [path for path in open_paths() if ".unfinished" in path] == []
    assert list((tmp_path / "out").glob(".*")) == []


def after_each(monkeypatch, owner, method, act):
    """Call ``act`` with the number of each call of a method, from 1. Returns their threads."""
    original, threads = getattr(owner, method), []

    def wrapper(*arguments):
        threads.append(threading.current_thread())
        result = original(*arguments)
        act(len(threads))
        return result

    monkeypatch.setattr(owner, method, wrapper)
    return threads


def test_batches_keep_their_order_and_few_wait_for_a_slow_disk(given, monkeypatch):
    ahead = []
    read = after_each(monkeypatch, ogr.ArrowArrayStream, "GetNextRecordBatch", lambda _: None)

    def dawdle(number):
        time.sleep(0.01)
        ahead.append(len(read) - number)

    written = after_each(monkeypatch, ogr.Layer, "WriteArrowBatch", dawdle)
    assert column(output("reproject", log := Log(), **given), "name") == NAMES
    assert IN_BULK in log.text
    assert len({*read, *written, threading.current_thread()}) == 3
    assert 1 <= max(ahead) <= 4


@pytest.mark.parametrize("failing", [1, 7, BATCHES])
@pytest.mark.parametrize("level", [gdal.CE_Warning, gdal.CE_Failure])
@pytest.mark.parametrize(
    ("owner", "method"),
    [
        (ogr.Layer, "WriteArrowBatch"),
        (getattr(ogr, "ArrowArrayStream", None), "GetNextRecordBatch"),
    ],
)
def test_a_message_from_gdal_in_either_thread_is_heeded(
    given, monkeypatch, owner, method, level, failing
):
    after_each(monkeypatch, owner, method, lambda n: n == failing and gdal.Error(level, 1, "Oh"))
    assert column(output("reproject", log := Log(), **given), "name") == NAMES
    assert "not in bulk: GDAL reports “Oh”" in log.text


@pytest.mark.parametrize("failing", [1, BATCHES])
def test_any_other_error_in_the_writer_thread_ends_the_run(given, monkeypatch, failing):
    def run_out(number):
        if number == failing:
            raise MemoryError

    after_each(monkeypatch, ogr.Layer, "WriteArrowBatch", run_out)
    given["OUTPUT"].write_text("earlier work")
    with pytest.raises(QgsProcessingException, match="out of memory"):
        run("reproject", **given)
    assert given["OUTPUT"].read_text() == "earlier work"


def test_a_disk_that_fails_only_when_flushed_is_not_believed(given, monkeypatch):
    def fail(_descriptor):
        raise OSError(errno.ENOSPC, "No space left on device")

    monkeypatch.setattr(os, "fsync", fail)
    run("reproject", log := Log(), **given)
    assert IN_BULK not in log.text
    assert "No space left" in log.text


def test_cancelling_while_a_batch_is_being_written(given, monkeypatch):
    log = Log()

    def cancel(number):
        if number == 3:
            log.cancel()
            time.sleep(0.05)

    written = after_each(monkeypatch, BulkWriter, "_write", cancel)
    given["OUTPUT"].write_text("earlier work")
    with pytest.raises(QgsProcessingException, match="Cancelled"):
        run("reproject", log, **given)
    assert len(written) < 7
    assert given["OUTPUT"].read_text() == "earlier work"
