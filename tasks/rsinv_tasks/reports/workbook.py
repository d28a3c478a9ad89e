"""report.xlsx."""

import io
from pathlib import Path

import pandas as pd
from xlsxwriter import Workbook

from rsinv_tasks.results import Results, to_arrow

_ROWS_PER_SHEET = 1_048_575  # Excel's limit, less the heading
_WIDEST = 100
_FORMATS = {
    "yyyy-mm-dd": ["due_date", "month"],
    "0.0%": [
        "service_level",
        "cycle_service",
        "deficit_share",
        "fill_rate",
        "target_fill_rate",
        "cycle_service_in_full",
    ],
    "#,##0.00##": ["unit_cost"],
    "#,##0.00": [
        *("abc_value", "mean_demand", "order_up_to", "expected_shortage", "cheapest_level"),
        *("order_value", "holding_cost", "ordering_cost", "shortage_cost", "total_cost"),
        *("deferred_value", "added_shortage", "added_shortage_cost", "replaced"),
    ],
}


def write_workbook(results: Results, path: Path) -> None:
    """A sheet each for orders, policy, costs and warnings, and for deferred orders and overrides if there are any."""
    sheets = {name.capitalize(): results.tables[name] for name in ("orders", "policy", "costs")}
    for title, name in (("Deferred", "deferred"), ("Overrides", "applied_overrides")):
        if len(results.tables[name]):
            sheets[title] = results.tables[name]
    sheets["Warnings"] = pd.DataFrame([vars(notice) for notice in results.warnings], columns=["code", "message"])
    content = io.BytesIO()
    with Workbook(content, {"constant_memory": True}) as workbook:
        for title, table in sheets.items():
            for part, start in enumerate(range(0, max(len(table), 1), _ROWS_PER_SHEET), start=1):
                _write_sheet(
                    workbook, title if part == 1 else f"{title} {part}", table[start : start + _ROWS_PER_SHEET]
                )
    path.write_bytes(content.getvalue())


def _write_sheet(workbook: Workbook, title: str, table: pd.DataFrame) -> None:
    sheet = workbook.add_worksheet(title)
    formats = {name: workbook.add_format({"num_format": code}) for code, names in _FORMATS.items() for name in names}
    writers = []
    for index, name in enumerate(table.columns):
        column = table[name]
        is_text = pd.api.types.is_string_dtype(column)
        longest = column.str.len().max() if is_text and len(column) else 12
        sheet.set_column(index, index, min(max(len(name) + 4, longest + 2), _WIDEST), formats.get(name))
        # write_string, unlike write, never takes the user's text for a formula or a link.
        writers.append(sheet.write_string if is_text else sheet.write)
    sheet.write_row(0, 0, table.columns, workbook.add_format({"bold": True}))
    for row, values in enumerate(zip(*to_arrow(table).to_pydict().values(), strict=True), start=1):
        for index, value in enumerate(values):
            if value not in (None, ""):
                writers[index](row, index, value)
    sheet.freeze_panes(1, 1)
    sheet.autofilter(0, 0, len(table), len(table.columns) - 1)
