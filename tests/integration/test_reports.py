from datetime import datetime
from pathlib import Path

import openpyxl
import pytest

from support import classic_by_default, monthly, output, source  # noqa: F401

CODES = ["=1+1", "<b>x</b>", "[red]@A[/]", "-2+3", "000123", "\x1b[2Jx"]


@pytest.fixture
def reviewed(rsinv):
    items = {"item": CODES, "supplier": "@SUM(A1)", "name": "https://example.invalid", "on_hand": -1, "unit_cost": 2}
    return rsinv("run", source(monthly({code: [4] for code in CODES}), items), "--all-items").ok()


def test_text_stays_text_in_the_csv_files(reviewed):
    expected = {"'=1+1", "<b>x</b>", "[red]@A[/]", "'-2+3", "000123", "\x1b[2Jx"}
    for name in ("policy", "orders", "history", "fits", "costs", "ledger", "cost_comparison"):
        assert set(output(name).index) == expected
    assert set(output("orders").supplier) == {"'@SUM(A1)"}
    assert set(output("policy").position) == {-1}


def test_the_workbook_has_real_text_numbers_and_dates(reviewed):
    workbook = openpyxl.load_workbook("rsinv-output/report.xlsx")
    assert workbook.sheetnames == ["Orders", "Policy", "Costs", "Warnings"]
    columns = {column[0].value: column[1:] for column in workbook["Orders"].columns}
    assert set(CODES[:-1]) < {cell.value for cell in columns["item"]}
    assert {(cell.data_type, cell.hyperlink) for name in ("item", "supplier", "name") for cell in columns[name]} == {
        ("s", None)
    }
    assert {cell.value for cell in columns["order_value"]} == {10}
    assert {cell.value for cell in columns["due_date"]} == {datetime(2024, 1, 1)}


def test_text_stays_text_in_the_page_and_the_terminal(reviewed):
    page = Path("rsinv-output/report.html").read_text(encoding="utf-8")
    assert "&lt;b&gt;x&lt;/b&gt;" in page
    assert "<b>x" not in page
    assert "Buy 6 items. Total value: 60.00." in page
    assert "[red]@A[/]" in reviewed.out
    assert "\x1b" not in reviewed.out + reviewed.err


def test_a_long_list_is_cut_to_the_dearest_and_says_so(rsinv):
    codes = [f"P{number:03}" for number in range(510)]
    items = {"item": codes, "on_hand": 0, "unit_cost": range(1, 511)}
    done = rsinv("run", source(monthly({code: [1] for code in codes}), items), "--all-items").ok()
    page = Path("rsinv-output/report.html").read_text(encoding="utf-8")
    assert "500 dearest orders, of 510" in page
    assert ('">P010<' in page, '">P009<' in page) == (True, False)
    assert ("P500" in done.out, "P499" in done.out) == (True, False)
    assert f"Total value: {510 * 511 / 2:,.2f}" in done.out


def test_a_report_that_cannot_be_replaced_is_named(rsinv):
    Path("rsinv-output/report.xlsx").mkdir(parents=True)
    rsinv("run", source(monthly({"A": [1]}))).refused("report.xlsx cannot be written", "Nothing was stored")
