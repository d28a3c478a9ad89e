"""The source's queries, in one read-only transaction."""

from contextlib import suppress
from pathlib import Path
from urllib.parse import quote

import pyarrow as pa
from sqlalchemy import URL, Connection, inspect

from rsinv_tasks.databases import describe, explained, open_engine, sqlite_file
from rsinv_tasks.problems import InputError
from rsinv_tasks.settings.schema import Source
from rsinv_tasks.sources.cells import RawTable, RawTables

_ROWS_AT_ONCE = 50_000
# One snapshot for all queries, so that stock and demand agree. Other databases are only rolled back.
_READ_ONLY = {
    "sqlite": ["PRAGMA query_only = ON", "BEGIN"],
    "postgresql": ["SET TRANSACTION ISOLATION LEVEL REPEATABLE READ, READ ONLY"],
    "mysql": ["SET SESSION TRANSACTION READ ONLY"],
    "mariadb": ["SET SESSION TRANSACTION READ ONLY"],
    "oracle": ["SET TRANSACTION READ ONLY"],
}


def query_database(url: URL, source: Source) -> RawTables:
    """Run the queries. With none for demand or items, read the tables or views named demand and items."""
    file, demand_query, items_query = sqlite_file(url), source.demand_query, source.items_query
    engine = open_engine(_read_only_sqlite(url, file) if file else url)
    failure = f"The source {describe(url)} cannot be reached"
    with explained(engine, failure, "Check the URL, and that the database is up."), engine.connect() as connection:
        for statement in _READ_ONLY.get(engine.dialect.name, []):
            connection.exec_driver_sql(statement)
        if not (demand_query or items_query) and inspect(connection).has_table("items"):
            items_query = "SELECT * FROM items"
        demand = _query(connection, "demand_query", demand_query or "SELECT * FROM demand")
        items = _query(connection, "items_query", items_query) if items_query else None
        overrides = _query(connection, "overrides_query", source.overrides_query) if source.overrides_query else None
        return demand, items, overrides


def is_sqlite_file(path: Path) -> bool:
    """By its first bytes. Whoever reads it as a file next reports why it cannot be opened."""
    with suppress(OSError):
        if path.is_file():
            with path.open("rb") as file:
                return file.read(16) == b"SQLite format 3\0"
    return False


def _read_only_sqlite(url: URL, file: Path) -> URL:
    if not file.is_file():
        raise InputError(f"The source database {file} does not exist. Check the path in its URL.")
    return url.set(database=f"file:{quote(file.as_posix())}").update_query_dict({"mode": "ro", "uri": "true"})


def _query(connection: Connection, setting: str, sql: str) -> RawTable:
    name = f"[source] {setting}"
    remedy = "Set it to one SELECT that runs in this database; the connection is read-only."
    # Without parameters the driver leaves the user's % and : alone.
    options = {"no_parameters": True, "stream_results": True}
    with explained(connection.engine, f"{name} failed", remedy):
        result = connection.exec_driver_sql(sql, execution_options=options)
        headings = list(result.keys())
        chunks: list[list[pa.Array]] = [[] for _ in headings]
        for rows in result.partitions(_ROWS_AT_ONCE):
            for column, values in zip(chunks, zip(*rows, strict=True), strict=True):
                column.append(pa.array(map(_as_text, values), pa.string()))
    return RawTable(name, headings, [pa.chunked_array(column, pa.string()) for column in chunks], first_row=1)


def _as_text(value: object) -> str | None:
    if isinstance(value, bytes):  # how SQLite keeps some ERPs' decimals
        return value.decode(errors="replace")
    if isinstance(value, float) and value.is_integer():  # the code 1001.0 is item 1001
        return str(int(value))
    return None if value is None else str(value)
