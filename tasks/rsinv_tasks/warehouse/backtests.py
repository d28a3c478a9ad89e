"""The newest backtest, read back for the page."""

import pandas as pd
from sqlalchemy import inspect, text

from rsinv_tasks.settings import Settings
from rsinv_tasks.warehouse.transaction import read_transaction

_VIEW = "rsinv_current_backtest"
_TEXTS = ["first_month", "last_month", "scope", "policy", "fill_rate_match", "value_fill_rate_match"]


def read_backtest(settings: Settings) -> pd.DataFrame:
    """A row per scope and policy, or none."""
    with read_transaction(settings.warehouse) as connection:
        if connection is None or not inspect(connection).has_table(_VIEW):
            return pd.DataFrame()
        table = pd.read_sql(text(f"SELECT * FROM {_VIEW} ORDER BY scope, policy"), connection)
    return table.astype({name: "str" if name in _TEXTS else "float64" for name in table.columns})
