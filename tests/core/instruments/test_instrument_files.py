"""What holds for every format: recognition, the same rows, limits, and damage."""

import random
from pathlib import Path

import pytest
from instrument_files import FILES, KNOWN, PLACES, SETUPS, written
from readers import read_list
from reference import assert_close

from tekdilim.core.instruments import files
from tekdilim.core.instruments.book import book_table, is_in_gon
from tekdilim.core.instruments.files import format_of, read_recording
from tekdilim.core.instruments.points import point_table
from tekdilim.core.tables.text import TableError

DATA = Path(__file__).parents[2] / "data"
every_format = pytest.mark.parametrize("name", FILES)


@every_format
@pytest.mark.parametrize("encoding", ["cp1254", "utf-8-sig", "utf-16"])
def test_every_format_gives_the_surveys_rows(tmp_path, name, encoding):
    recording = read_recording(written(tmp_path, FILES[name], encoding=encoding))
    table, degrees = book_table(recording), 0.9 if is_in_gon(recording) else 1
    expected = [(number, one, shot) for number, one in enumerate(SETUPS, 1) for shot in one.shots]
    assert table.warnings == []
    assert len(table.rows) == len(expected)
    for row, (number, setup, shot) in zip(table.rows, expected):
        assert row.cells[:4] == [setup.station, str(number), setup.shots[0].target, shot.target]
        direction, zenith, *lengths = map(float, row.cells[4:9])
        assert_close([direction * degrees, zenith * degrees], [shot.direction, shot.zenith], 1e-7)
        assert_close(lengths, [shot.slope, setup.h_instr, shot.h_target], 1e-6)


@pytest.mark.parametrize("name", [name for name in FILES if name != "gsi8"])
def test_coordinate_records_are_a_point_list(tmp_path, name):
    points = read_list(point_table(read_recording(written(tmp_path, FILES[name]))))
    assert [point.name for point in points] == list(KNOWN)
    places = [(point.east, point.north, point.height) for point in points]
    assert_close(places, [PLACES[name] for name in KNOWN], 1e-4)


def test_no_other_file_is_taken_for_an_instruments(tmp_path):
    lookalikes = "CO,420000,4540000\nSS,1,2,3\nST 1,2\n110001 420000.25 -4540000\nSP,PN1,4,5\nJOB 1"
    paths = [*DATA.rglob("*"), written(tmp_path, lookalikes), tmp_path / "missing"]
    assert len(paths) > 50
    assert [path for path in paths if format_of(path)] == []


def test_limits(tmp_path, monkeypatch):
    with pytest.raises(TableError, match="Line 3 is longer than 10000"):
        read_recording(written(tmp_path, [*FILES["rw5"][:2], "--" + "x" * 10_000]))
    with pytest.raises(TableError, match="binary"):
        read_recording(written(tmp_path, [*FILES["rw5"], "\x01"]))
    path = written(tmp_path, FILES["rw5"])
    monkeypatch.setattr(files, "MAX_RECORDS", len(FILES["rw5"]))
    assert read_recording(path).setups
    monkeypatch.setattr(files, "MAX_RECORDS", 10)
    with pytest.raises(TableError, match="more than 10 lines"):
        read_recording(path)


@every_format
def test_a_file_that_breaks_off_never_gives_another_value_in_silence(tmp_path, name):
    whole = written(tmp_path, FILES[name]).read_bytes()
    sound = book_table(read_recording(tmp_path / "job.dat")).rows
    for size in range(len(whole) - 200, len(whole)):
        (tmp_path / "job.dat").write_bytes(whole[:size])
        try:
            table = book_table(read_recording(tmp_path / "job.dat"))
        except TableError:
            continue
        assert table.rows == sound[: len(table.rows)] or "cut short" in table.warnings[0]


def damaged(lines, chance):
    lines = list(lines)
    for _ in range(chance.randint(1, 3)):
        index = chance.randrange(len(lines))
        line, other = lines[index], chance.choice(chance.choice(list(FILES.values())))
        start, noise = chance.randint(0, len(line)), chance.choice([*",.-+ *0179eX²ş\t", "nan"])
        lines[index : index + 1] = chance.choice(
            [
                [],
                [line, line],
                [other],
                [line + chance.choice(lines)],
                [chance.choice(lines), line],
                [line[:start]],
                [line[:start], line[start:]],
                [line[:start] + noise * chance.choice([1, 1, 400]) + line[start:]],
                [line[:start] + noise + line[start + 1 :]],
                [line[:start] + line[start + chance.randint(1, 9) :]],
            ]
        )
    return lines


@every_format
def test_damage_gives_a_table_or_a_stop_with_its_line(tmp_path, name):
    chance, stops, rounds = random.Random(name), [], 300
    for _ in range(rounds):
        path = written(tmp_path, damaged(FILES[name][:20], chance), encoding="utf-8")
        try:
            recording = read_recording(path)
        except TableError as stop:
            stops.append(str(stop))
            continue
        for make, is_there in (
            (book_table, recording and any(setup.shots for setup in recording.setups)),
            (point_table, recording and recording.points),
        ):
            if is_there and not recording.shifted_shots:
                table = make(recording)
                lines = [row.line for row in table.rows]
                assert lines == sorted(set(lines))
                assert {len(row.cells) for row in table.rows} == {len(table.titles)}
    assert all(stop.startswith("Line ") for stop in stops)
    assert rounds / 10 < len(stops) < rounds
