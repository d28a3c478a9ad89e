"""Each item's level S, and the order that brings its position up to it."""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from rsinv_core.arrays import Floats, tidy
from rsinv_core.history import always_whole, mean_demand
from rsinv_core.levels import level_for_service
from rsinv_core.orders import order_quantity
from rsinv_tasks.problems import Notice
from rsinv_tasks.settings import Settings
from rsinv_tasks.sources.tables import KEY, STOCK_COLUMNS
from rsinv_tasks.stages.catalogue import Catalogue
from rsinv_tasks.stages.fits import Fitted
from rsinv_tasks.stages.flags import flag_items
from rsinv_tasks.stages.rates import MONEY_DECIMALS


@dataclass(frozen=True)
class Levels:
    horizon: Floats  # R + L in months
    table: pd.DataFrame
    warnings: list[Notice]


def set_levels(catalogue: Catalogue, fitted: Fitted, settings: Settings) -> Levels:
    """The policy table, in the catalogue's order."""
    model, items = fitted.model, catalogue.items
    horizon = settings.policy.review_months + catalogue.lead_time
    level = level_for_service(model, catalogue.column("service_level"), horizon, catalogue.column("min_level"))
    flags, warnings = flag_items(catalogue, fitted, level)
    table = items[[*KEY, "name", "unit", "abc_class", "abc_value"]].assign(
        method=settings.policy.method,
        family=pd.array(model.family, dtype="str"),
        service_level=items["service_level"],
        lead_time_days=items["lead_time_days"],
        mean_demand=mean_demand(catalogue.history),
        order_up_to=level,
        cycle_service=model.probability(level, horizon).round(6),
        expected_shortage=model.expected_shortage(level, horizon),
        **{name: items[name] for name in STOCK_COLUMNS},
        position=catalogue.position,
        current_min=items["current_min"],
        current_max=items["current_max"],
        flags=flags,
    )
    return Levels(horizon, table, warnings)


def size_orders(catalogue: Catalogue, levels: Levels) -> pd.DataFrame:
    """A row per item to buy, by supplier and then from the dearest order down."""
    items = catalogue.items
    level, position = levels.table["order_up_to"].to_numpy(float), catalogue.position
    minimum, pack = catalogue.column("min_order_qty"), catalogue.column("pack_size")
    quantity = tidy(order_quantity(level, position, minimum, pack, always_whole(catalogue.history)))
    orders = items[[*KEY, "name", "unit", "supplier", "min_order_qty", "pack_size"]].assign(
        order_qty=quantity,
        unit_cost=items["unit_cost"],
        order_value=(quantity * items["unit_cost"]).round(MONEY_DECIMALS),
        due_date=catalogue.period.start_time + pd.to_timedelta(np.ceil(catalogue.column("lead_time_days")), unit="D"),
        flags=levels.table["flags"],
    )
    return orders[quantity > 0].sort_values(["supplier", "order_value"], ascending=[True, False], ignore_index=True)
