"""What looks wrong in data that could be read: each doubt is a warning, and changes no number."""

import numpy as np
import pandas as pd

from rsinv_core.history import has_demand
from rsinv_tasks.problems import Notice, counted, item_label
from rsinv_tasks.settings import Settings
from rsinv_tasks.sources import SourceData
from rsinv_tasks.stages.catalogue import Catalogue
from rsinv_tasks.stages.window import current_month

# With this many items used in a usual month, a month with a fifth of them is no accident.
BUSY_ITEMS, THIN_SHARE = 10, 0.2
UNBROKEN_SHARE = 0.9  # a smaller catalogue must have demand in this share of its months for a gap to stand out
FREAK_FACTOR, FREAK_EVIDENCE = 50, 4  # times the item's usual month, out of at least so many
_EXAMPLES = 3


def find_gaps(catalogue: Catalogue) -> list[Notice]:
    """Months in which the whole catalogue is all but silent, as when an export skips them."""
    used = (catalogue.history > 0).sum(axis=0)
    # Against the quieter side, so that a plant that starts small, or winds down, is no gap.
    usual = np.minimum(np.maximum.accumulate(used), np.maximum.accumulate(used[::-1])[::-1]).clip(max=np.median(used))
    thin = (usual >= BUSY_ITEMS) & (used < THIN_SHARE * usual)
    empty = (used == 0) & (usual > 0) & (np.mean(used > 0) >= UNBROKEN_SHARE) & (np.median(used) > 1)
    gaps = catalogue.months[(thin | empty) & ~np.isnan(catalogue.history).all(axis=0)]
    if gaps.empty:
        return []
    named = ", ".join(map(str, gaps[: 2 * _EXAMPLES])) + (", ..." if len(gaps) > 2 * _EXAMPLES else "")
    message = (
        f"{counted(len(gaps), 'month')} ({named}): little or no demand for any item, which counts as real. "
        "If rows are missing, export them, or disregard the month with an override."
    )
    return [Notice("gap", message)]


def find_freak_months(catalogue: Catalogue) -> list[Notice]:
    """Items whose largest month dwarfs their usual one, as a wrong unit or a mistyped quantity would."""
    history = catalogue.history
    largest = np.fmax.reduce(history, axis=1, initial=0)
    smallest = np.min(history, axis=1, where=history > 0, initial=np.inf)
    rows = np.flatnonzero((largest >= FREAK_FACTOR * smallest) & ((history > 0).sum(axis=1) >= FREAK_EVIDENCE))
    amounts = np.sort(np.where(history[rows] > 0, history[rows], np.inf), axis=1)
    usual = amounts[np.arange(len(rows)), (np.isfinite(amounts).sum(axis=1) - 1) // 2]
    factor = pd.Series(largest[rows] / usual, rows).sort_values(ascending=False, kind="stable")
    factor = factor[factor >= FREAK_FACTOR]
    if factor.empty:
        return []
    worst = factor.index.to_numpy()[:_EXAMPLES]
    keys, months = catalogue.keys(worst).to_numpy(), catalogue.months[np.nanargmax(history[worst], axis=1)]
    examples = [
        f"{item_label(*key)} in {month}: {times:,.0f} times"
        for key, month, times in zip(keys, months, factor, strict=False)
    ]
    message = (
        f"{counted(len(factor), 'item')} ({'; '.join(examples)}{'; ...' if len(factor) > _EXAMPLES else ''}): one "
        "month is far above the usual. Check its unit and quantity, or disregard it with an override."
    )
    return [Notice("freak_month", message)]


def find_old_history(catalogue: Catalogue, settings: Settings) -> list[Notice]:
    """Files plan the month after their last, however long ago that is."""
    now = current_month(settings.plant.timezone)
    if catalogue.period >= now - 1:
        return []
    message = f"The source is stale: it would plan {catalogue.period}, and this month is {now}. Export it again."
    return [Notice("stale_source", message)]


def find_missing_terms(catalogue: Catalogue, source: SourceData, settings: Settings) -> list[Notice]:
    """What the items table leaves open for items that have demand."""
    if source.items.empty:
        message = "There is no items table, so there will be levels but no orders. Give at least item and on_hand."
        return [Notice("no_items", message)]
    items, default = catalogue.items, settings.policy.lead_time_days
    used = has_demand(catalogue.history) & ~items["not_in_items"].to_numpy() & ~items["excluded"].to_numpy()
    without_lead_time = source.items["item"][source.items["lead_time_days"].isna()]
    missing = {
        "stock_unknown": (items["on_hand"].isna(), "no on_hand, so no order can be sized."),
        "negative_stock": (items["on_hand"] < 0, "on_hand is negative, which adds to the order. Count the stock."),
        "no_cost": (items["unit_cost"].isna(), "no unit_cost, so no order value."),
        "no_lead_time": (
            items["item"].isin(without_lead_time) & (items["lead_time_days"] == default),
            f"no lead_time_days, so {default:g} days are assumed. Give it, or set [policy] lead_time_days.",
        ),
        "no_supplier": (items["supplier"] == "", "no supplier."),
    }
    return [
        notice
        for code, (concerned, text) in missing.items()
        for notice in catalogue.notice(code, used & concerned.to_numpy(), text)
    ]
