"""Rank the items by value, and keep those to plan."""

from dataclasses import replace

import numpy as np

from rsinv_core.arrays import Floats
from rsinv_core.history import mean_demand
from rsinv_core.pareto import abc_classes
from rsinv_tasks.problems import Notice
from rsinv_tasks.settings import Settings
from rsinv_tasks.stages.catalogue import Catalogue
from rsinv_tasks.stages.targets import with_targets


def pick_critical(catalogue: Catalogue, settings: Settings) -> Catalogue:
    """Class A, the items that are named or pinned, and those that cannot be ranked; or all. Never an excluded one."""
    policy, items = settings.policy, catalogue.items
    value, warnings = _ranking_value(catalogue)
    classes = abc_classes(value, policy.class_a_share, policy.class_b_share)
    # An item of unknown value may be the dearest of all.
    excluded = items["excluded"].to_numpy()
    unranked = np.isnan(value) & ~excluded
    warnings += catalogue.notice("unranked", unranked, "no value or unit_cost to rank by. Planned anyway, as class C.")
    if unknown := sorted(set(policy.critical_items) - set(items["item"])):
        message = f"[policy] critical_items names {', '.join(unknown)}, which the source does not have."
        warnings.append(Notice("unknown_critical_item", message))
    named = (items["item"].isin(policy.critical_items) | items["pinned_level"].notna()).to_numpy()
    critical = (classes == "A") | named | unranked | policy.all_items
    planned = critical & ~excluded
    warnings += catalogue.notice(
        "short_but_not_planned",
        ~critical & ~excluded & (catalogue.position < np.nan_to_num(catalogue.column("min_level"))),
        "below min_level or on backorder, but not critical, so not planned. Use critical_items or --all-items.",
    )
    if not critical.any():
        warnings.append(
            Notice("nothing_critical", "No item has demand or value, so none is critical. Try --all-items.")
        )
    return replace(
        catalogue,
        items=with_targets(items.assign(abc_class=classes, abc_value=value), settings)[planned].reset_index(
            names="row"
        ),
        history=catalogue.history[planned],
        warnings=catalogue.warnings + warnings,
    )


def _ranking_value(catalogue: Catalogue) -> tuple[Floats, list[Notice]]:
    quantity, given = mean_demand(catalogue.history), catalogue.column("value")
    if not (given > 0).any():  # a column of zeros ranks nothing
        given = np.full_like(given, np.nan)
    usage = np.where(quantity > 0, quantity * catalogue.column("unit_cost"), 0)
    value = np.where(np.isnan(given), usage, given)
    if quantity.any() and not (value > 0).any():
        message = "No item has a value or a unit_cost, so items are ranked by quantity. Add costs to rank by money."
        return quantity, [Notice("ranked_by_quantity", message)]
    mixed = np.isnan(given) & (usage > 0) & (given > 0).any()
    return value, catalogue.notice(
        "mixed_ranking", mixed, "no value, so ranked by monthly demand × unit_cost among items ranked by value."
    ) + catalogue.notice(
        "zero_cost",
        np.isnan(given) & (quantity > 0) & (usage == 0),
        "demand, but a unit_cost of 0, so class C and no order value. Check those costs.",
    )
