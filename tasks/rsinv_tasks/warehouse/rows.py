"""Insert the row that heads a run or a backtest, and the rows of its tables."""

import io
from datetime import UTC, datetime
from importlib.metadata import version
from typing import Any

import pandas as pd
import pyarrow as pa
from pyarrow import csv as arrow_csv
from sqlalchemy import Connection, MetaData, Table

from rsinv_tasks.results import Results, to_arrow
from rsinv_tasks.stages.backtest.comparison import Backtest

_ROWS_AT_ONCE = 50_000


def insert_head(connection: Connection, table: str, results: Results | Backtest, **more: object) -> int:
    """Record when, from what and with which settings the results were made. Returns the row's new number."""
    heads = Table(table, MetaData(), autoload_with=connection)
    insert = heads.insert().values(
        started_at=results.started_at,
        stored_at=datetime.now(UTC),
        version=version("rsinv"),
        source=results.source_name,
        settings=results.settings.for_the_record(),
        first_month=results.months[0].start_time.date(),
        last_month=results.months[-1].start_time.date(),
        **more,
    )
    return int(connection.execute(insert.returning(*heads.primary_key)).scalar_one())


def insert_rows(connection: Connection, table: str, frame: pd.DataFrame) -> None:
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
