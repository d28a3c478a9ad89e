"""What earlier runs left in the warehouse. Reading creates nothing, and takes any released format as it is."""

import json
from collections.abc import Iterator
from contextlib import contextmanager

import pandas as pd
from sqlalchemy import Connection, inspect, text

from rsinv_tasks.databases import describe, explained, open_engine, sqlite_file
from rsinv_tasks.settings import Settings


def reviewed_periods(settings: Settings) -> list[pd.Period]:
    """The periods that have a good review, as opposed to a backfilled run or none."""
    with _reading(settings) as connection:
        runs = _good_runs(connection)
    return list(runs["period"][runs["kind"] == "review"])


@contextmanager
def _reading(settings: Settings) -> Iterator[Connection | None]:
    """None where there is no warehouse yet."""
    url = settings.warehouse.place()
    file = sqlite_file(url)
    if not (file.is_file() if file else url.drivername == "postgresql+psycopg"):
        yield None
        return
    engine = open_engine(url)
    remedy = "Check that the file is a SQLite database." if file else "Check the URL, and that the server is up."
    with explained(engine, f"The warehouse {describe(url)} cannot be read", remedy), engine.connect() as connection:
        yield connection if inspect(connection).has_table("rsinv_runs") else None


def _good_runs(connection: Connection | None) -> pd.DataFrame:
    """Oldest first, superseded ones too."""
    rows = (
        connection.execute(text("SELECT * FROM rsinv_runs WHERE status = 'succeeded'")).mappings() if connection else []
    )
    runs = [
        (row["run_id"], pd.Period(row["period"], "M"), row.get("kind", "review"), _review_months(row["settings"]))
        for row in rows
    ]
    return pd.DataFrame(sorted(runs), columns=["run_id", "period", "kind", "review_months"])


def _review_months(settings: str | dict[str, dict[str, int]]) -> int:
    recorded = json.loads(settings) if isinstance(settings, str) else settings
    return int(recorded.get("policy", {}).get("review_months", 1))
