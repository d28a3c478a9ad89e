"""One writer at a time, on a schema that is up to date."""

from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from alembic import command
from alembic.config import Config
from alembic.migration import MigrationContext
from alembic.script import ScriptDirectory
from sqlalchemy import URL, Connection

from rsinv_tasks.databases import describe, explained, open_engine, sqlite_file
from rsinv_tasks.problems import InputError

# Not Alembic's default, which another program in the same database may use.
VERSION_TABLE = "rsinv_schema_version"
_ADVISORY_LOCK = int.from_bytes(b"rsinv")
_LOCK = {
    "sqlite": ["PRAGMA busy_timeout = 120000", "PRAGMA foreign_keys = ON", "BEGIN IMMEDIATE"],
    "postgresql": [f"SELECT pg_advisory_xact_lock({_ADVISORY_LOCK})"],
}


@contextmanager
def write_transaction(url: URL) -> Iterator[Connection]:
    """Lock, migrate, and commit at the end. After any failure the warehouse is as it was, its schema too."""
    if url.drivername not in ("sqlite", "sqlite+pysqlite", "postgresql+psycopg"):
        raise InputError(f"The warehouse cannot be '{url.drivername}'. Use a sqlite:/// or postgresql:// URL.")
    file = sqlite_file(url)
    engine = open_engine(url)
    remedy = (
        "Check that its folder exists and is writable, and that the file is a SQLite database."
        if file
        else "Check the URL, that the server is up, and that the user may create tables."
    )
    failure = f"The warehouse {describe(url)} cannot be written"
    with explained(engine, failure, f"Nothing was stored. {remedy}"), engine.begin() as connection:
        for statement in _LOCK[engine.dialect.name]:
            connection.exec_driver_sql(statement)
        _migrate(connection, describe(url))
        yield connection


def _migrate(connection: Connection, name: str) -> None:
    config = Config(attributes={"connection": connection})
    config.set_main_option("script_location", str(Path(__file__).with_name("migrations")).replace("%", "%%"))
    found = MigrationContext.configure(connection, opts={"version_table": VERSION_TABLE}).get_current_revision()
    if found and found not in {script.revision for script in ScriptDirectory.from_config(config).walk_revisions()}:
        raise InputError(f"The warehouse {name} was written by a newer rsinv (format {found}). Upgrade rsinv.")
    command.upgrade(config, "head")
