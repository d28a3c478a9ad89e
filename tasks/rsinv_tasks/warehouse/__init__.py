"""The database that BI reads."""

from rsinv_tasks.warehouse.store import StoredRun, store_run

__all__ = ["StoredRun", "store_run"]
