"""Database URLs and connections, with passwords kept out of every message."""

import re
from collections.abc import Iterator
from contextlib import contextmanager
from importlib.util import find_spec
from pathlib import Path

from sqlalchemy import URL, Engine, NullPool, create_engine, make_url
from sqlalchemy.exc import ArgumentError, DBAPIError, NoSuchModuleError, SQLAlchemyError

from rsinv_tasks.problems import ConnectionLost, InputError

_CONNECT_SECONDS = 15
# A server that vanishes without a word is noticed in two minutes, not the system's two hours.
_KEEPALIVES = {"keepalives_idle": "60", "keepalives_interval": "10", "keepalives_count": "6"}
# Per database: the extra of this package, and the driver that it installs.
_EXTRAS = {
    "mysql": ("mysql", "pymysql"),
    "mariadb": ("mysql", "pymysql"),
    "mssql": ("mssql", "pyodbc"),
    "oracle": ("oracle", "oracledb"),
}
_CONNECTION_STRING = re.compile(r"://|^(?![a-z]:[/\\])[^/\\]+:.*@|\b(password|pwd)\s*=", re.IGNORECASE)
# SQLSTATEs of PostgreSQL and ODBC, and MySQL's error numbers.
_LOST_CODE = re.compile(r"08...|57P0[123]|53300|HYT0[01]|1040|1053|1927|200[236]|2013")
# A failure to connect has no code in psycopg.
_LOST_TEXT = re.compile(
    r"connection (refused|reset|timed out|timeout|is (closed|lost|bad))|timeout expired|closed (the connection|unexp)"
    r"|unreachable|no route to host|resolve host|translate host|is the server running|eof detected"
    r"|the database system is|too many clients|cannot connect to database",
    re.IGNORECASE,
)
_URL_FORM = "Write it as postgresql://user:password@host:5432/database or sqlite:///file, with @ in a password as %40."


def is_url(text: str) -> bool:
    """Whether this is meant as a database's address, however mistyped. A path may be shown; that may not."""
    return bool(_CONNECTION_STRING.search(text))


def parse_url(text: str) -> URL:
    """Read a URL without ever repeating it: a malformed one cannot be masked."""
    try:
        url = make_url(text)
    except (ArgumentError, ValueError):
        raise InputError(f"The database URL cannot be read. {_URL_FORM}") from None
    if url.host and "@" in f"{url.host}{url.database}":
        raise InputError(f"The database URL has a second @. {_URL_FORM}")
    return url.set(drivername="postgresql+psycopg") if url.drivername in ("postgres", "postgresql") else url


def sqlite_file(url: URL) -> Path | None:
    """The file of a SQLite URL, else None."""
    if url.get_backend_name() != "sqlite":
        return None
    if url.database in (None, "", ":memory:"):
        raise InputError(
            "The SQLite URL names no file. Write it as sqlite:///relative/file or sqlite:////absolute/file."
        )
    return Path(url.database.removeprefix("file:")).resolve()


def describe(url: URL) -> str:
    """A URL that is safe to show. Its options are left out, since drivers take passwords there too."""
    return str(sqlite_file(url) or url.set(drivername=url.get_backend_name(), query={}))


def open_engine(url: URL) -> Engine:
    """An engine that holds no connection between uses, and gives up on a server that does not answer."""
    try:
        url = _with_installed_driver(url)
        if url.get_driver_name().startswith(("psycopg", "pymysql")):
            url = url.set(query={"connect_timeout": str(_CONNECT_SECONDS), **url.query})
        if url.get_driver_name().startswith("psycopg"):
            url = url.set(query={**_KEEPALIVES, **url.query})
        if url.get_dialect().is_async:
            raise InputError(f"The driver in '{url.drivername}' is asynchronous. Remove it from the URL, with its +.")
        return create_engine(url, poolclass=NullPool, hide_parameters=True)
    except NoSuchModuleError:
        raise InputError(f"SQLAlchemy knows no database '{url.drivername}'. {_URL_FORM}") from None
    except ImportError as error:
        remedy = "Install it beside rsinv"
        if (backend := url.get_backend_name()) in _EXTRAS:
            extra, driver = _EXTRAS[backend]
            remedy = f"Install rsinv with its extra, rsinv[{extra}], and start the URL with {backend}+{driver}://"
        raise InputError(f"The driver for '{url.drivername}' is missing ({error}). {remedy}.") from None
    except (ArgumentError, ValueError):
        raise InputError(f"The driver does not accept the URL of {describe(url)}. {_URL_FORM}") from None


def _with_installed_driver(url: URL) -> URL:
    """A URL that names no driver gets that of our extra, where it is installed."""
    if url.drivername in _EXTRAS and find_spec(driver := _EXTRAS[url.drivername][1]):
        return url.set(drivername=f"{url.drivername}+{driver}")
    return url


@contextmanager
def explained(engine: Engine, failure: str, remedy: str) -> Iterator[None]:
    """Turn a database's error into one message without the password: a `ConnectionLost` if waiting may help."""
    try:
        yield
    except (SQLAlchemyError, engine.dialect.loaded_dbapi.Error) as error:
        cause = str(error.orig if isinstance(error, DBAPIError) else error)
        for secret in secrets_of(engine.url):
            cause = cause.replace(secret, "***")
        first_line = next(iter(cause.strip().splitlines()), type(error).__name__)
        kind = ConnectionLost if _is_lost_connection(error) else InputError
        raise kind(f"{failure}: {first_line.rstrip('.')}. {remedy}") from None


def _is_lost_connection(error: BaseException) -> bool:
    if isinstance(error, DBAPIError) and error.orig:
        return error.connection_invalidated or _is_lost_connection(error.orig)
    code = getattr(error, "sqlstate", None)
    if _LOST_CODE.fullmatch(str(code or next(iter(error.args), ""))):
        return True
    # Of a host's two addresses, one may refuse the connection and the other the password.
    return not code and bool(_LOST_TEXT.search(str(error))) and "password" not in str(error)


def check_connection(url: URL, role: str) -> None:
    """Connect, and do nothing."""
    engine = open_engine(url)
    with explained(engine, f"{role} {describe(url)} cannot be reached", "Check the URL, and that the database is up."):
        engine.connect().close()


def without_secrets(url: URL) -> URL:
    """A URL that is safe to write down, with its harmless options."""
    return url._replace(password=None).difference_update_query(_secret_options(url))


def _secret_options(url: URL) -> list[str]:
    return [name for name in url.query if re.search("pass|pwd|secret|token|odbc", name, re.IGNORECASE)]


def secrets_of(url: URL) -> list[str]:
    """The password, and the options that may hold one."""
    options = [value for name in _secret_options(url) for value in url.normalized_query[name]]
    return [secret for secret in (*options, url.password) if secret]
