"""The columns of the demand, items and overrides tables, and what each may hold."""

from collections.abc import Sequence
from typing import get_args
from zoneinfo import ZoneInfo

import pandas as pd

from rsinv_core.levels import HIGHEST_SERVICE_LEVEL
from rsinv_tasks.problems import InputError, Notice, item_label, nearest
from rsinv_tasks.settings.schema import ALTERNATIVE_COSTS, LONGEST_LEAD_TIME_DAYS, TARGET_OF, Target
from rsinv_tasks.sources.cells import RawTable

KEY = ["item", "location"]
STOCK_COLUMNS = ["on_hand", "on_order", "backorders"]
TEXT_COLUMNS = ["name", "unit", "supplier"]
# What the ERP's import file needs.
ERP_TEXTS = ["erp_item", "erp_supplier", "erp_company", "erp_warehouse", "erp_unit", "erp_currency"]
ERP_NUMBERS = ["erp_unit_factor", "erp_price"]
PIN, EXCLUDE, DISREGARD = "pin", "exclude", "disregard_month"

_DEMAND_COLUMNS = [*KEY, "date", "quantity"]
_FRACTIONS = [*TARGET_OF, "holding_rate"]
_NUMBERS = [
    *STOCK_COLUMNS,
    *ERP_NUMBERS,
    *("unit_cost", "value", "lead_time_days", "min_order_qty", "pack_size", "min_level"),
    *("current_min", "current_max", "order_cost", "holding_per_unit_month", "shortage_per_day", "shortage_per_unit"),
]
_ITEM_COLUMNS = [*KEY, *TEXT_COLUMNS, *ERP_TEXTS, *_NUMBERS, *_FRACTIONS, "introduced", "target"]


def parse_demand(raw: RawTable, zone: ZoneInfo | None) -> tuple[pd.DataFrame, list[Notice]]:
    """One row per movement or monthly total."""
    required = ["item", "date", "quantity"]
    warnings = _check_headings(raw, required, _DEMAND_COLUMNS)
    if not len(raw):
        raise InputError(f"{raw.name} has no rows, so there is no demand to plan from. Check the export or the query.")
    _refuse_empty(raw, required)
    columns = {name: _clean_text(raw, name) for name in KEY}
    return pd.DataFrame({**columns, "date": raw.dates("date", zone), "quantity": raw.numbers("quantity")}), warnings


def parse_items(raw: RawTable | None, zone: ZoneInfo | None) -> tuple[pd.DataFrame, list[Notice]]:
    """One row per item and location, with every known column. No table gives no rows."""
    if raw is None:
        raw = RawTable("", ["item"], [[]], first_row=1)
    warnings = _check_headings(raw, ["item"], _ITEM_COLUMNS)
    _refuse_empty(raw, ["item"])
    # As an item it would hold half of the value, and push real ones out of class A.
    is_total = raw.text("item").tail(1).str.fullmatch("(grand )?totals?:?", case=False)
    raw.refuse("item", is_total, "looks like a row of totals. Remove it")
    items = pd.DataFrame(
        {
            **{name: _clean_text(raw, name) for name in KEY + TEXT_COLUMNS + ERP_TEXTS},
            **{name: raw.numbers(name, percent=name in _FRACTIONS) for name in _NUMBERS + _FRACTIONS},
            "introduced": raw.dates("introduced", zone),
        }
    )
    _check_ranges(raw, items)
    return _one_row_each(raw.name, items.assign(target=_targets(raw, items))), warnings


def parse_overrides(raw: RawTable | None) -> tuple[pd.DataFrame, list[Notice]]:
    """One row per override, with a month as its first day. No table gives no rows."""
    if raw is None:
        raw = RawTable("", ["item", "action"], [[], []], first_row=1)
    warnings = _check_headings(raw, ["item", "action"], [*KEY, "action", "order_up_to", "month", "note"])
    _refuse_empty(raw, ["action"])
    action = raw.choices("action", [PIN, EXCLUDE, DISREGARD])
    overrides = pd.DataFrame(
        {
            **{name: _clean_text(raw, name) for name in KEY},
            "action": action,
            "order_up_to": raw.numbers("order_up_to"),
            "month": raw.dates("month", zone=None).dt.to_period("M").dt.to_timestamp(),
            "note": _clean_text(raw, "note"),
        }
    )
    for_all = overrides["item"] == ""
    raw.refuse("item", for_all & (action != DISREGARD), f"is empty. Fill it in; only {DISREGARD} can be for all items")
    raw.refuse("location", for_all & (overrides["location"] != ""), "has no item. Name one, or leave both empty")
    raw.refuse("order_up_to", overrides["order_up_to"] < 0, "is negative. Give 0 or more")
    for name, needed_by in (("order_up_to", PIN), ("month", DISREGARD)):
        given = overrides[name].notna()
        raw.refuse(name, ~given & (action == needed_by), f"is empty, and {needed_by} needs it. Fill it in")
        raw.refuse(name, given & (action != needed_by), f"goes only with {needed_by}. Clear it, or change the action")
    return overrides, warnings


def _check_headings(raw: RawTable, required: Sequence[str], known: Sequence[str]) -> list[Notice]:
    if missing := [name for name in required if name not in raw.headings]:
        found = ", ".join(repr(heading[:40]) for heading in raw.headings[:12])
        raise InputError(
            f"{raw.name} has no column '{missing[0]}'; its columns are {found}. "
            f"Name the columns {', '.join(required)}, in a file's first row or with AS in a query."
        )
    # A misspelled lead time would silently become none at all.
    absent = [name for name in known if name not in raw.headings]
    warnings = []
    for heading in raw.headings:
        if heading and heading not in known:
            hint = f" If it means '{meant}', rename it." if (meant := nearest(heading, absent, cutoff=0.7)) else ""
            warnings.append(Notice("unknown_column", f"{raw.name}: the column '{heading}' is not used.{hint}"))
    return warnings


def _refuse_empty(raw: RawTable, columns: Sequence[str]) -> None:
    for name in columns:
        raw.refuse(name, raw.text(name) == "", "is empty. Fill it in, or remove the row")


def _clean_text(raw: RawTable, column: str) -> "pd.Series[str]":
    text = raw.text(column)
    raw.refuse(column, text.str.contains("\0", regex=False), "holds a NUL character. Remove it")
    return text


def _check_ranges(raw: RawTable, items: pd.DataFrame) -> None:
    for name in _NUMBERS + _FRACTIONS:
        if name != "on_hand":
            raw.refuse(name, items[name] < 0, "is negative. Give 0 or more, or leave it empty")
    raw.refuse(
        "lead_time_days",
        items["lead_time_days"] > LONGEST_LEAD_TIME_DAYS,
        f"is more than {LONGEST_LEAD_TIME_DAYS} days. Check that it counts days",
    )
    for name in _FRACTIONS:
        bare = ~raw.text(name).str.endswith("%")
        raw.refuse(name, bare & (items[name] > 1), "is above 1. Write a fraction such as 0.9, or add %, as in 90%")
    for name in TARGET_OF:
        raw.refuse(
            name,
            (items[name] == 0) | (items[name] > HIGHEST_SERVICE_LEVEL),
            f"must be above 0 and at most {HIGHEST_SERVICE_LEVEL}. Leave it empty for the default",
        )
    for first, second in ALTERNATIVE_COSTS:
        raw.refuse(second, items[first].notna() & items[second].notna(), f"is given beside '{first}'. Keep one")


def _targets(raw: RawTable, items: pd.DataFrame) -> "pd.Series[str]":
    """The target that each row names, or implies by its number; unknown where it does neither."""
    target = raw.choices("target", get_args(Target))
    both = items[list(TARGET_OF)].notna().all(axis=1) & target.isna()
    raw.refuse("fill_rate", both, "is given beside 'service_level'. Keep one, or say which counts in a column 'target'")
    for name, implied in TARGET_OF.items():
        target = target.mask(target.isna() & items[name].notna(), implied)
    return target


def _one_row_each(name: str, items: pd.DataFrame) -> pd.DataFrame:
    items = items.drop_duplicates()
    clashing = items[items.duplicated(KEY, keep=False)]
    if len(clashing):
        item, location = clashing[KEY].iloc[0]
        rows = clashing.index[(clashing["item"] == item) & (clashing["location"] == location)]
        raise InputError(
            f"{name}, rows {rows[0]} and {rows[1]}: two different rows for item {item_label(item, location)}. "
            "Keep one, or tell them apart by location."
        )
    return items
