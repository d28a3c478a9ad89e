"""The source's queries, in one read-only transaction."""

from collections.abc import Iterator
from contextlib import contextmanager, suppress
from functools import partial
from pathlib import Path
from urllib.parse import quote

import pandas as pd
import pyarrow.compute as pc
from sqlalchemy import URL, Connection, inspect

from rsinv_tasks.databases import describe, explained, open_engine, sqlite_file
from rsinv_tasks.problems import InputError
from rsinv_tasks.settings import Settings
from rsinv_tasks.sources.cells import RawTable, RawTables
from rsinv_tasks.sources.presets import preset_queries
from rsinv_tasks.sources.queries import Parameters, Query, own_query, query_parameters
from rsinv_tasks.sources.time_limit import time_limit

_MYSQL_READ_ONLY = [
    "SET SESSION TRANSACTION ISOLATION LEVEL REPEATABLE READ, READ ONLY",
    "START TRANSACTION WITH CONSISTENT SNAPSHOT",
]
# One snapshot for all queries, so that stock and demand agree. Other databases are only rolled back.
_READ_ONLY = {
    "sqlite": ["PRAGMA query_only = ON", "BEGIN"],
    "postgresql": ["SET TRANSACTION ISOLATION LEVEL REPEATABLE READ, READ ONLY"],
    "mysql": _MYSQL_READ_ONLY,
    "mariadb": _MYSQL_READ_ONLY,
    "oracle": ["SET TRANSACTION READ ONLY"],
}


def query_database(url: URL, settings: Settings, period: pd.Period | None) -> RawTables:
    """Run the user's queries, or else the preset's. With neither, read the tables or views named demand and items."""
    source, parameters, only_site = settings.source, query_parameters(settings, period), None
    demand = own_query("demand_query", source.demand_query)
    items = own_query("items_query", source.items_query)
    overrides = own_query("overrides_query", source.overrides_query)
    with _snapshot(url) as connection:
        if source.preset:
            preset = preset_queries(connection, source.preset, source, parameters)
            demand, items, only_site = demand or preset.demand, items or preset.items, preset.only_site
        elif not (demand or items) and inspect(connection).has_table("items"):
            items = Query("[source] items_query", "SELECT * FROM items")
        demand = demand or Query("[source] demand_query", "SELECT * FROM demand")
        for name in ("company", "locations"):
            if getattr(source, name) and not any(name in query.names for query in (demand, items) if query):
                raise InputError(f"[source] {name} is set, but no query uses :{name}. Use it, or remove the setting.")
        read = partial(_read, connection, parameters=parameters, only_site=only_site, seconds=source.timeout_seconds)
        return read(demand), read(items) if items else None, read(overrides) if overrides else None


def is_sqlite_file(path: Path) -> bool:
    """By its first bytes. Whoever reads it as a file next reports why it cannot be opened."""
    with suppress(OSError):
        if path.is_file():
            with path.open("rb") as file:
                return file.read(16) == b"SQLite format 3\0"
    return False


@contextmanager
def _snapshot(url: URL) -> Iterator[Connection]:
    file = sqlite_file(url)
    engine = open_engine(_read_only_sqlite(url, file) if file else url)
    failure = f"The source {describe(url)} cannot be reached"
    with explained(engine, failure, "Check the URL, and that the database is up."), engine.connect() as connection:
        for statement in _READ_ONLY.get(engine.dialect.name, []):
            connection.exec_driver_sql(statement)
        yield connection


def _read_only_sqlite(url: URL, file: Path) -> URL:
    if not file.is_file():
        raise InputError(f"The source database {file} does not exist. Check the path in its URL.")
    return url.set(database=f"file:{quote(file.as_posix())}").update_query_dict({"mode": "ro", "uri": "true"})


def _read(
    connection: Connection, query: Query, parameters: Parameters, only_site: str | None, seconds: int
) -> RawTable:
    with time_limit(connection, seconds, query.name):
        rows = query.rows(connection, parameters)
    columns = [
        pc.if_else(pc.equal(column, only_site), "", column) if only_site and heading == "location" else column
        for heading, column in zip(rows.column_names, rows.columns, strict=True)
    ]
    return RawTable(query.name, rows.column_names, columns, first_row=1)
