"""What the model saw, in numbers and in a planner's words."""

from math import isnan

import numpy as np
import pandas as pd

from rsinv_core.arrays import Floats, divide
from rsinv_core.auto.model import AutoModel, Findings
from rsinv_core.history import mean_demand, periods_known
from rsinv_core.model import CatalogueModel

# Smaller effects are in the columns, but not worth a planner's reading.
NOTABLE_TREND, NOTABLE_SEASON, NOTABLE_CORRECTION = 0.005, 0.05, 0.1


def explain_levels(history: Floats, model: CatalogueModel, horizon: Floats, level: Floats) -> pd.DataFrame:
    """The policy's columns that say why S is what it is. `classic` knows no recent level, trend or season."""
    if isinstance(model, AutoModel):
        found = model.findings(horizon)
    else:
        unknown = np.full(len(level), np.nan)
        zero_share = divide((history == 0).sum(axis=1), periods_known(history), otherwise=1)
        found = Findings(unknown, unknown, unknown, zero_share, unknown)
    expected = model.expected_shortage(np.zeros(len(level)), horizon)
    table = pd.DataFrame(vars(found)).assign(expected_demand=expected, safety_stock=level - expected)
    # Plain lists and f-strings beat pandas' string methods here.
    facts = np.column_stack([mean_demand(history), horizon, table.to_numpy()]).tolist()
    return table.assign(reason=pd.array([_reason(row) for row in facts], dtype="str"))


def _reason(facts: list[float]) -> str:
    mean, horizon, recent, trend, season, zeros, learned, expected, safety = facts
    if mean == 0:
        return "No demand in the history."
    seen = [f"Mean {_short(mean)} a month" if isnan(recent) else f"Recent level {_short(recent)} a month"]
    if abs(trend) >= NOTABLE_TREND:
        seen.append(f"{'rising' if trend > 0 else 'falling'} {abs(trend):.1%} a month")
    if abs(season - 1) >= NOTABLE_SEASON:
        seen.append(f"the season {'adds' if season > 1 else 'takes off'} {abs(season - 1):.0%}")
    if zeros > 0:
        seen.append(f"no demand in {zeros:.0%} of months")
    if abs(learned - 1) >= NOTABLE_CORRECTION:
        seen.append(f"similar histories went on to use {abs(learned - 1):.0%} {'more' if learned > 1 else 'less'}")
    span = "1 month" if horizon == 1 else f"{horizon:.3g} months"
    cover = f"S adds a safety stock of {_short(safety)}" if safety >= 0 else f"S is {_short(-safety)} below that"
    return f"{'; '.join(seen)}. Expected demand over {span} is {_short(expected)}; {cover}."


def _short(quantity: float) -> str:
    return f"{quantity:,.0f}" if quantity >= 100 else f"{quantity:.3g}" if quantity >= 0.01 else f"{quantity:.1g}"
