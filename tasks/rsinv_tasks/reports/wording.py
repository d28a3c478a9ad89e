"""Numbers and summaries as the page and the terminal both show them."""

import math

from rsinv_tasks.problems import counted
from rsinv_tasks.results import Results
from rsinv_tasks.stages.overrides import APPLIED

UNKNOWN = "unknown"


def quantity(value: float) -> str:
    """At most two decimals, or three digits for a small amount."""
    if math.isnan(value):
        return UNKNOWN
    return f"{value:.3g}" if abs(value) < 1 else f"{value:,.2f}".rstrip("0").rstrip(".")


def money(value: float) -> str:
    """Always two decimals."""
    return UNKNOWN if math.isnan(value) else f"{value:,.2f}"


def percent(value: float) -> str:
    """One decimal at most, unless that would round 99.95% up to certainty."""
    return UNKNOWN if math.isnan(value) else f"{round(100 * value, 3 if 0.999 < value < 1 else 1):g}%"


def scope(results: Results) -> str:
    """What was planned, and from what."""
    policy, overrides = results.settings.policy, results.tables["applied_overrides"]
    applied = overrides["source_row"][overrides["status"] == APPLIED].nunique()
    targets = {
        "cycle_service": f"Default service level: {percent(policy.service_level)}",
        "fill_rate": f"Default fill rate: {percent(policy.fill_rate)}",
        "cost": "Default target: least cost",
    }
    return (
        f"{len(results.tables['policy']):,} of {counted(results.catalogue_size, 'item')} planned "
        f"({'all' if policy.all_items else 'the critical ones'}), from the demand of {results.months[0]} to "
        f"{results.months[-1]}, by the {policy.method} method. {targets[policy.target]}."
        + (f" {counted(applied, 'override')} applied." if applied else "")
    )


def headline(results: Results) -> str:
    """How much there is to buy, and how much the budget puts off."""
    budget, deferred = results.settings.policy.budget, results.tables["deferred"]
    if budget is None:
        return _purchases(results)
    if deferred.empty:
        return f"{_purchases(results)} That is within the budget of {money(budget)}."
    value = deferred["deferred_value"]
    return (
        f"{_purchases(results) if len(results.tables['orders']) else 'No orders.'} The budget of {money(budget)} "
        f"cuts or puts off {counted(len(deferred), 'order')}: {money(value.sum())} is deferred"
        + (f", not counting {value.isna().sum():,} whose unit cost is unknown." if value.isna().any() else ".")
    )


def _purchases(results: Results) -> str:
    orders, position = results.tables["orders"], results.tables["policy"]["position"]
    if orders.empty:
        return "No orders: the stock is unknown." if len(position) and position.isna().all() else "Nothing to buy."
    buy, value = f"Buy {counted(len(orders), 'item')}.", orders["order_value"]
    if value.isna().all():
        return f"{buy} Total value: unknown, for want of unit costs."
    unpriced = (orders["unit_cost"].fillna(0) == 0).sum()
    dormant = value[orders["flags"].str.contains("dormant")].sum()
    return (
        f"{buy} Total value: {money(value.sum())}"
        + (f", not counting {unpriced:,} whose unit cost is 0 or unknown." if unpriced else ".")
        + (f" Of that, {money(dormant)} is for items not used in the last year." if dormant else "")
    )
