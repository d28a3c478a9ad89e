"""Connections to the warehouse: one writer at a time, on a schema that is up to date."""

from collections.abc import Iterator
from contextlib import contextmanager, suppress
from functools import cache
from pathlib import Path

from alembic import command
from alembic.config import Config
from alembic.migration import MigrationContext
from alembic.script import ScriptDirectory
from sqlalchemy import Connection, inspect, text
from sqlalchemy.exc import SQLAlchemyError
from sqlalchemy.schema import CreateSchema

from rsinv_tasks.databases import describe, explained, open_engine, sqlite_file
from rsinv_tasks.problems import InputError
from rsinv_tasks.settings.schema import Warehouse
from rsinv_tasks.warehouse.dictionary import write_comments

# Not Alembic's default, which another program in the same database may use.
VERSION_TABLE = "rsinv_schema_version"
FILE_REMEDY = "Nothing was stored. Check that its folder exists and is writable, and that it is a SQLite database."
_SERVER_REMEDY = "Nothing was stored. Check the URL, that the server is up, and that the user may create tables."
_READER_REMEDY = "Check that this is rsinv's warehouse, that it can be reached, and that the user may read it."
_MIGRATIONS = Path(__file__).with_name("migrations")
_ADVISORY_LOCK = int.from_bytes(b"rsinv")
_LOCK = {
    "sqlite": [
        "PRAGMA page_size = 16384",  # of a new file; the log is searched for each page, so fewer are much faster
        "PRAGMA journal_mode = WAL",  # with a write-ahead log, readers and the writer do not wait for each other
        # Else the previous run's detail is deleted row by row, and overwritten with zeros.
        "PRAGMA foreign_keys = OFF",
        "PRAGMA secure_delete = FAST",
        "PRAGMA cache_size = -32768",  # in KiB
        "BEGIN IMMEDIATE",
    ],
    # Whoever waited for the lock must see what its holder wrote, whatever the server's default.
    "postgresql": ["SET TRANSACTION ISOLATION LEVEL READ COMMITTED", f"SELECT pg_advisory_xact_lock({_ADVISORY_LOCK})"],
}


@contextmanager
def connect(warehouse: Warehouse, only_reading: bool = False) -> Iterator[Connection]:
    """A connection whose errors are explained."""
    url = warehouse.place()
    if url.drivername not in ("sqlite", "sqlite+pysqlite", "postgresql+psycopg"):
        raise InputError(f"The warehouse cannot be '{url.drivername}'. Use a sqlite:/// or postgresql:// URL.")
    file = sqlite_file(url)
    engine = open_engine(url)
    failure = f"The warehouse {describe(url)} cannot be written"
    remedy = FILE_REMEDY if file else _SERVER_REMEDY
    if only_reading:
        failure, remedy = f"The warehouse {describe(url)} cannot be read", _READER_REMEDY
    with explained(engine, failure, remedy), engine.connect() as connection:
        if file:
            connection.exec_driver_sql("PRAGMA busy_timeout = 120000")
        yield connection


@contextmanager
def read_transaction(warehouse: Warehouse, only_reading: bool = False) -> Iterator[Connection | None]:
    """The warehouse in whichever format it has, or None if nothing was ever stored there. This creates nothing."""
    if (file := sqlite_file(warehouse.place())) and not file.exists():
        yield None
        return
    with connect(warehouse, only_reading) as connection:
        yield connection if _format(connection, warehouse) else None


@contextmanager
def write_transaction(warehouse: Warehouse) -> Iterator[Connection]:
    """Lock, migrate, and commit at the end. After any failure the warehouse is as it was, its schema too."""
    with connect(warehouse) as connection:
        is_file = connection.dialect.name == "sqlite"
        if is_file:
            _format(connection, warehouse)  # a newer one keeps even its journal mode
        for statement in _LOCK[connection.dialect.name]:
            connection.exec_driver_sql(statement)
        try:
            if _format(connection, warehouse) != _formats()[0]:
                _migrate(connection, warehouse.schema_name)
            yield connection
            connection.commit()
        finally:
            if is_file:
                _fold_in_log(connection)


def _fold_in_log(connection: Connection) -> None:
    """Leave one plain file, which a reader without write access can open. A reader that is still there prevents it."""
    with suppress(SQLAlchemyError):
        connection.rollback()
        connection.exec_driver_sql("PRAGMA busy_timeout = 0")
        connection.exec_driver_sql("PRAGMA journal_mode = DELETE")


def _format(connection: Connection, warehouse: Warehouse) -> str | None:
    """Point this transaction at the warehouse's schema, and give the format found there, unless it is too new."""
    if warehouse.schema_name:
        connection.execute(
            text("SELECT set_config('search_path', quote_ident(:name), true)"), {"name": warehouse.schema_name}
        )
    found = MigrationContext.configure(connection, opts={"version_table": VERSION_TABLE}).get_current_revision()
    if found and found not in _formats():
        raise InputError(
            f"The warehouse {describe(warehouse.place())} was written by a newer rsinv (format {found}). Upgrade rsinv."
        )
    return found


@cache
def _formats() -> list[str]:
    """The newest comes first."""
    return [script.revision for script in ScriptDirectory(_MIGRATIONS).walk_revisions()]


def _migrate(connection: Connection, schema: str | None) -> None:
    # IF NOT EXISTS would need the right to create schemas, even where this one is there.
    if schema and not inspect(connection).has_schema(schema):
        connection.execute(CreateSchema(schema))
    config = Config(attributes={"connection": connection})
    config.set_main_option("script_location", str(_MIGRATIONS).replace("%", "%%"))
    command.upgrade(config, "head")
    if connection.dialect.supports_comments:
        write_comments(connection)
