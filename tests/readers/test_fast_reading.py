"""Reading at array speed gives what reading each line or cell by itself gives, on synthetic, messy text."""

import datetime as dt
import random

import numpy as np
import pyarrow as pa
import pytest

from tests.readers.support import heights
from wavereport.core.errors import InputError
from wavereport.core.text import decode
from wavereport.readers import files, texts
from wavereport.readers.files import Blob
from wavereport.readers.formats import cutting, text
from wavereport.readers.formats.layout import is_record
from wavereport.readers.formats.splitting import ALIGNED, SPACES, STAMPED, lines_of, splitter
from wavereport.readers.interpretation import dates, numbers, stamps
from wavereport.readers.texts import Texts

NUMBERS = ["1.25", "0.1", "17", "-3.5", "2,75", "1.2345678901234567", "9007199254740993", "1e-3", "99.00", " 4.5 "]
ODD = ["", " ", "NaN", "MM", "-", "+1.5", ".5", "5.", "1.5 m", "inf", "1_0", "1d0", "−1.2", "(1.5)", "1.5-", "=1.5",
       "'1.5'", '"1.5"', '"1,5"', ' "a b"', '"a""b"', "1.2.3", "NE", "0x10", "1 234", "1,234.5", "1.234,5", "é",
       "1e999", "--1", "+-1", "nan(1)", "1e", "-0", "\t2", "1\xa02", "1\x1c2", "1\x012", "unit", "# a", "[m]",
       "2020-01-01 10:00", "station", "１.５"]  # fmt: skip


@pytest.fixture(autouse=True)
def short_pieces(monkeypatch):
    monkeypatch.setattr(texts, "PIECE_ROWS", 7)


def both(cells):
    return Texts.of([pa.array(cells, pa.string())]), np.array(cells, object)


def outcome(action, *arguments, **keys):
    try:
        return action(*arguments, **keys)
    except InputError as error:
        return str(error)


@pytest.mark.parametrize("delimiter", [",", ";", "\t", " ", "¦", SPACES, STAMPED, ALIGNED])
def test_a_block_is_cut_as_its_lines_are(delimiter):
    rng, split, compared = random.Random(delimiter), splitter(delimiter), 0
    for _ in range(100):
        pool = NUMBERS + rng.sample([*ODD, '5"'], 4)
        marks = [delimiter] if len(delimiter) == 1 else [" ", "   ", "\t"]
        block = "\n".join(rng.choice(marks).join(rng.choices(pool, k=rng.choice([0, 3, 3, 3, 5]))) for _ in range(6))
        cut, rows = cutting.cut(block, delimiter), list(map(split, lines_of(block)))
        sure = np.flatnonzero(cut.is_sure & (cut.counts > 0))
        assert cut.counts[sure].tolist() == [len(rows[at]) for at in sure]
        for index in range(5):
            assert list(cut.column(index, sure)) == [(rows[at] + [""] * 5)[index] for at in sure]
        assert all(is_record(rows[at]) for at in sure if cut.holds_values()[at])
        compared += len(sure)
    assert compared > 200


@pytest.mark.parametrize("decimal", [None, ".", ","])
def test_a_column_of_numbers_is_read_as_its_cells_are(decimal):
    rng = random.Random(decimal or "")
    for odd in ODD:
        keys = {"missing": rng.sample([*NUMBERS, odd], 2), "strict": rng.random() < 0.3, "compass": rng.random() < 0.5}
        columns = both(rng.sample([*NUMBERS * 2, odd, rng.choice(ODD)], 22))
        signed = map(numbers.with_leading_signs, columns) if rng.random() < 0.3 else columns
        fast, careful = (outcome(numbers.parse, each, str, decimal=decimal, **keys) for each in signed)
        if isinstance(careful, str):
            assert fast == careful
        else:
            np.testing.assert_array_equal(fast.values, careful.values)
            assert (fast.unit, fast.unread) == (careful.unit, careful.unread)


def test_cells_are_unwrapped_together_as_they_are_singly():
    cells = [cell for cell in NUMBERS + ODD if cell.isascii()]
    for chosen in (cells, *(["1", cell] for cell in cells)):
        assert list(numbers.cell_texts(both(chosen)[0])) == list(map(numbers.cell_text, chosen))


def test_stamps_of_mixed_shapes_give_their_moments():
    moments = [dt.datetime(1965, 2, 20) + dt.timedelta(hours=7.25 * step) for step in range(200)]
    patterns = ["%Y-%m-%dT%H:%M:%SZ", "%d/%m/%Y %I:%M %p", "%d-%b-%Y %H%M", "%Y%m%d%H%M"]
    cells = [moment.strftime(patterns[at // 18 % 4]) for at, moment in enumerate(moments)]
    expected = [(moment - dt.datetime(1970, 1, 1)).total_seconds() for moment in moments]
    for column in both(cells):
        parts = stamps.take_apart(column)
        assert (dates.resolve(parts, None, str, []) * 86_400 + parts.seconds).tolist() == expected


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "cp1252", "utf-16"])
@pytest.mark.parametrize("end", ["\n", "\r\n", "\r", "\r\r\n"])
@pytest.mark.parametrize("accented", [0, 150])
def test_text_decoded_in_parts_is_the_text_decoded_whole(monkeypatch, encoding, end, accented):
    monkeypatch.setattr(text, "_TOP_BYTES", 100)
    monkeypatch.setattr(text, "BLOCK_CHARACTERS", 60)
    lines = [f"{at},{'Büsum' if at == accented else 'ok'}" for at in range(200)]
    content = (end.join(lines) + end + "\x1a").encode(encoding)
    found = text.Text.of(Blob("a.csv", content), None)
    assert "\n".join(found.blocks(0, 50)).split("\n") == lines
    assert "\n".join(found.blocks(500, 50)) == "\n".join(lines)[500:]
    assert found.code_page == decode(content, "a.csv")[1]


def test_a_long_file_read_from_the_disk_keeps_its_values_and_line_numbers(write, monkeypatch):
    monkeypatch.setattr(texts, "PIECE_ROWS", 5000)
    monkeypatch.setattr(files, "_WHOLE_BYTES", 1000)
    times = np.datetime64("2000-01-01T00:00") + np.arange(40_000) * np.timedelta64(1, "h")
    values = np.random.default_rng(1).uniform(0.5, 5, len(times)).tolist()
    lines = ["time,Hs", *(f"{time},{value!r}" for time, value in zip(times.astype(str), values, strict=True))]
    lines[30_000:30_000] = ["", "# restarted"]
    assert heights(write("\r\n".join(lines))) == values
    lines[35_000] += "x1"
    with pytest.raises(InputError, match="line 35001, column 'Hs'"):
        heights(write("\r\n".join(lines)))
