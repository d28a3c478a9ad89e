"""Forget the runs of old periods."""

import pandas as pd
from sqlalchemy import Connection, Date, bindparam, text

from rsinv_tasks.warehouse.dictionary import read_dictionary


def remove_old_runs(connection: Connection, keep_months: int, current: pd.Period, just_stored: int) -> None:
    """Keep this many periods up to the current one. The run just stored stays too, so no number is used twice."""
    old = "SELECT run_id FROM rsinv_runs WHERE period < :first_kept AND run_id <> :just_stored"
    first_kept = bindparam("first_kept", (current - keep_months + 1).start_time.date(), Date)
    results = [entry.table for entry in read_dictionary() if entry.belongs_to_a_run]
    for table in (*results, "rsinv_runs"):
        statement = text(f"DELETE FROM {table} WHERE run_id IN ({old})")
        connection.execute(statement.bindparams(first_kept, just_stored=just_stored))
