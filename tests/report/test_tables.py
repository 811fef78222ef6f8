import pytest

import wavereport
from tests.support import example
from wavereport.core.units import Display
from wavereport.report import html
from wavereport.report.svg_renderer import text_size
from wavereport.report.tables import lay_out
from wavereport.results.exhibits import Column, Span, Table

TEXT_WIDTH = 172 / 25.4 * 72


def part_of(heads, rows, **keys):
    table = Table(key="t", caption="Synthetic.", columns=[Column(label=head) for head in heads], rows=rows, **keys)
    return lay_out(table, Display(), split=False)[0]


@pytest.mark.parametrize("strong_rows", [[], [0]])
def test_stated_widths_hold_each_word_and_number_in_the_widest_font(strong_rows):
    heads = ["Distribution", "Asymmetry of the sample", "Mean", "Remark"]
    rows = [["Weibull", Span(value=-0.08, lower=-0.1, upper=-0.06), 12345.678, "A remark that must wrap. " * 9]]
    part = part_of(heads, rows, strong_rows=strong_rows)
    widths = [share / 100 * TEXT_WIDTH for count, share in part.columns() for _ in range(count)]
    assert sum(widths) == pytest.approx(TEXT_WIDTH, abs=0.2)
    size, weight = 9.5 * (0.82 if part.dense else 0.92), "bold" if strong_rows else "normal"
    for width, head, cell in zip(widths[:3], heads, part.rows[0], strict=False):
        limits = text_size(f" ({cell.limits})", 0.9 * size, weight)[0] if cell.limits else 0
        assert text_size(cell.text, size, weight)[0] + limits < width
        assert all(text_size(word, size, "bold")[0] < width for word in head.split())


def test_a_table_that_may_not_fit_is_left_to_be_measured():
    assert part_of(["A", "B"], [["a" * 60, "b" * 30]]).columns()
    assert not part_of(["A", "B"], [["a" * 60, "b" * 60]]).columns()
    assert not part_of(["A", "B"], [["波浪", 1.0]]).columns()


@pytest.mark.usefixtures("blank_figures")
def test_no_widths_are_stated_for_a_type_that_the_user_may_have_changed():
    results = wavereport.run(example("goda-typhoons").spec)
    assert ' fitted"' in html.render(results)
    restyled = results.model_copy(update={"provenance": results.provenance | {"templates": {"report.css": "0"}}})
    assert ' fitted"' not in html.render(restyled, {"report.css": "html { font-size: 14pt }"})
