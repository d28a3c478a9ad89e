"""The database that BI reads."""

from rsinv_tasks.warehouse.store import StoredBacktest, StoredRun, store_backtest, store_run

__all__ = ["StoredBacktest", "StoredRun", "store_backtest", "store_run"]
