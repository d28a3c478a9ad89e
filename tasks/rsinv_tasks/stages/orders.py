"""The orders that bring each position up to S, as far as the budget allows."""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from rsinv_core.arrays import tidy
from rsinv_core.budget import Orders
from rsinv_core.history import always_whole
from rsinv_core.model import DemandModel
from rsinv_core.orders import order_quantity, order_step
from rsinv_tasks.problems import Notice
from rsinv_tasks.settings import Settings
from rsinv_tasks.sources.tables import KEY, TEXT_COLUMNS
from rsinv_tasks.stages.catalogue import Catalogue
from rsinv_tasks.stages.deferral import keep_budget
from rsinv_tasks.stages.policy import Levels
from rsinv_tasks.stages.rates import MONEY_DECIMALS

# Where any amount can be ordered, less than this share of the need is not worth an order.
_SMALLEST_SHARE = 0.01


@dataclass(frozen=True)
class Purchases:
    orders: pd.DataFrame
    deferred: pd.DataFrame
    warnings: list[Notice]


def size_orders(catalogue: Catalogue, model: DemandModel, levels: Levels, settings: Settings) -> Purchases:
    """A row per item to buy, by supplier and then from the dearest order down."""
    items, flags = catalogue.items, levels.table["flags"]
    wanted = _wanted(catalogue, levels)
    deferral = keep_budget(catalogue, model, wanted, settings)
    quantity = deferral.bought
    orders = items[[*KEY, *TEXT_COLUMNS, "min_order_qty", "pack_size"]].assign(
        order_qty=quantity,
        unit_cost=items["unit_cost"],
        order_value=(quantity * items["unit_cost"]).round(MONEY_DECIMALS),
        due_date=catalogue.period.start_time + pd.to_timedelta(np.ceil(catalogue.column("lead_time_days")), unit="D"),
        flags=flags.mask(quantity < wanted.needed, (flags + ";budget_cut").str.removeprefix(";")),
    )
    orders = orders[quantity > 0].sort_values(["supplier", "order_value"], ascending=[True, False], ignore_index=True)
    return Purchases(orders, deferral.table, deferral.warnings)


def _wanted(catalogue: Catalogue, levels: Levels) -> Orders:
    level, whole = levels.table["order_up_to"].to_numpy(float), always_whole(catalogue.history)
    minimum, pack = catalogue.column("min_order_qty"), catalogue.column("pack_size")
    needed, step = tidy(order_quantity(level, catalogue.position, minimum, pack, whole)), order_step(pack, whole)
    least_need = np.where(np.isnan(step), needed * _SMALLEST_SHARE, step)
    smallest = tidy(order_quantity(least_need, np.zeros(len(level)), minimum, pack, whole))
    return Orders(needed, smallest, step, catalogue.column("unit_cost"))
