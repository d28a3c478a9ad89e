"""Write a run."""

import io
from dataclasses import dataclass
from datetime import UTC, datetime
from importlib.metadata import version
from typing import Any

import pandas as pd
import pyarrow as pa
from pyarrow import csv as arrow_csv
from sqlalchemy import Connection, MetaData, Table, text

from rsinv_tasks.databases import describe
from rsinv_tasks.results import Results, to_arrow
from rsinv_tasks.warehouse.transaction import write_transaction

# Kept for the current run only, or the warehouse would grow by every item's history each month.
_DETAIL = ("history", "ledger", "cost_comparison", "cost_curve")
_ROWS_AT_ONCE = 50_000


@dataclass(frozen=True)
class StoredRun:
    run_id: int
    warehouse_name: str
    current_period: pd.Period  # of the run that the rsinv_current_* views now show


def store_run(results: Results) -> StoredRun:
    """Add the run, whole or not at all."""
    url = results.settings.warehouse.place()
    with write_transaction(url) as connection:
        run_id = _insert_run(connection, results)
        current = connection.execute(text("SELECT run_id, period FROM rsinv_current_run")).one()
        warnings = pd.DataFrame(
            [(number, notice.code, notice.message) for number, notice in enumerate(results.warnings, start=1)],
            columns=["number", "code", "message"],
        )
        for name, table in (results.tables | {"warnings": warnings}).items():
            if name in _DETAIL:
                if current.run_id != run_id:
                    continue
                connection.exec_driver_sql(f"DELETE FROM rsinv_{name}")
            _insert_rows(connection, f"rsinv_{name}", table.assign(run_id=run_id))
    return StoredRun(run_id, describe(url), pd.Period(current.period, "M"))


def _insert_run(connection: Connection, results: Results) -> int:
    runs = Table("rsinv_runs", MetaData(), autoload_with=connection)
    insert = runs.insert().values(
        period=results.period.start_time.date(),
        status="succeeded",
        started_at=results.started_at,
        stored_at=datetime.now(UTC),
        version=version("rsinv"),
        source=results.source_name,
        settings=results.settings.for_the_record(),
        first_month=results.months[0].start_time.date(),
        last_month=results.months[-1].start_time.date(),
        item_count=results.catalogue_size,
        planned_count=len(results.tables["policy"]),
    )
    return int(connection.execute(insert.returning(runs.c.run_id)).scalar_one())


def _insert_rows(connection: Connection, table: str, frame: pd.DataFrame) -> None:
    """Bulk rows go straight to the driver. Table and column names are ours, never the user's."""
    target = f"{table} ({', '.join(frame.columns)})"
    cursor: Any = connection.connection.cursor()
    for batch in to_arrow(frame).to_batches(_ROWS_AT_ONCE):
        if connection.dialect.name == "postgresql":
            buffer = io.BytesIO()
            arrow_csv.write_csv(batch, buffer, arrow_csv.WriteOptions(include_header=False))
            with cursor.copy(f"COPY {target} FROM STDIN (FORMAT csv, ENCODING 'UTF8')") as copy:
                copy.write(buffer.getvalue())
        else:
            rows = zip(*map(_sqlite_values, batch.columns), strict=True)
            cursor.executemany(f"INSERT INTO {target} VALUES ({', '.join('?' * batch.num_columns)})", rows)
    cursor.close()


def _sqlite_values(column: pa.Array) -> list[object]:
    """Dates as ISO text. An unknown number comes out as NaN, which SQLite stores as NULL."""
    column = column.cast(pa.string()) if pa.types.is_date(column.type) else column
    return list(column.to_numpy(zero_copy_only=False).tolist())
