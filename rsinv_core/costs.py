"""What a ledger costs in holding, ordering and shortage, and how that varies with S."""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from rsinv_core.arrays import Floats
from rsinv_core.ledger import Ledger, Replay

_CURVE_POINTS = 25


@dataclass(frozen=True)
class CostRates:
    """One rate per item in the base year's money. NaN is unknown, and makes that cost unknown."""

    order: Floats
    holding: Floats  # per unit and period
    shortage_per_day: Floats
    shortage_per_unit: Floats  # counts where there is no daily cost
    working_days: float  # per period
    price_index: Floats  # per period: (1 + inflation)^(year − base year)


class Costs(NamedTuple):
    """The three costs, in arrays of one shape."""

    holding_cost: Floats
    ordering_cost: Floats
    shortage_cost: Floats

    def over(self, periods: slice) -> "Costs":
        """Each item's totals over some periods."""
        return Costs(*(cost[:, periods].sum(axis=1) for cost in self))


def period_costs(ledger: Ledger, rates: CostRates) -> Costs:
    """Price each item's periods. A deficit stops work for its share of S of the working days."""
    idle_cost = rates.shortage_per_day[:, None] * rates.working_days / np.maximum(ledger.level, 1)
    per_unit_short = np.where(np.isnan(idle_cost), rates.shortage_per_unit[:, None], idle_cost)
    return Costs(
        holding_cost=rates.holding[:, None] * ledger.average_stock * rates.price_index,
        ordering_cost=rates.order[:, None] * (ledger.order > 0) * rates.price_index,
        shortage_cost=per_unit_short * ledger.deficit * rates.price_index,
    )


@dataclass(frozen=True)
class CostCurve:
    """Costs over the whole history at several levels: items × points, in ascending order of level."""

    levels: Floats
    costs: Costs

    def cheapest_level(self) -> Floats:
        """The cheapest of the points. Ordering costs the same under every S, so it may be unknown."""
        total = self.costs.holding_cost + self.costs.shortage_cost
        cheapest = self.levels[np.arange(len(total)), np.argmin(total, axis=1)]
        return np.where(np.isnan(total).any(axis=1), np.nan, cheapest)


def cost_curve(replay: Replay, rates: CostRates, marked: Floats) -> CostCurve:
    """Cost against S at the `marked` levels (items × any), and at even steps from 0 to past every deficit."""
    top = np.maximum(replay.level_without_deficit(), marked.max(axis=1))
    levels = np.sort(np.hstack([top[:, None] * np.linspace(0, 1, _CURVE_POINTS), marked]), axis=1)
    points = [period_costs(replay.under(level), rates).over(slice(None)) for level in levels.T]
    return CostCurve(levels, Costs(*np.stack(points, axis=2)))
