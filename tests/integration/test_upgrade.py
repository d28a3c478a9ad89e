"""A warehouse in the first released format opens whole."""

from importlib.resources import files

import pytest
from alembic import command
from alembic.config import Config
from sqlalchemy import inspect

from rsinv_tasks.databases import open_engine, parse_url
from support import WORKED_DEMAND, classic_by_default, monthly, read_sql, source, sql  # noqa: F401

OLD_RUN = (
    "INSERT INTO rsinv_runs (period, status, started_at, stored_at, version, source, settings) "
    "VALUES ('2020-01-01', 'succeeded', '2020-01-01', '2020-01-01', '0.1.0', 'old', '{}')",
    "INSERT INTO rsinv_policy (run_id, item, location, name, unit, abc_class, method, family, service_level, "
    "lead_time_days, mean_demand, order_up_to, cycle_service, expected_shortage, flags) "
    "VALUES (1, 'old', '', '', '', 'A', 'classic', 'gamma', 0.9, 0, 5, 8, 0.9, 0.1, '')",
    "CREATE VIEW analysts_own AS SELECT item, order_up_to FROM rsinv_policy_by_period",
)


@pytest.fixture
def url(new_database):
    url = new_database("warehouse")
    with open_engine(parse_url(url)).begin() as connection:
        config = Config(attributes={"connection": connection})
        config.set_main_option("script_location", str(files("rsinv_tasks.warehouse") / "migrations"))
        command.upgrade(config, "0001")
    sql(url, *OLD_RUN)
    return url


def test_explain_reads_it_and_leaves_it_as_it_is(rsinv, url):
    assert "S = 8. That gives a service level of 90%." in rsinv("explain", "old", "--warehouse", url).ok().out
    assert sql(url, "SELECT * FROM rsinv_schema_version") == [("0001",)]


def test_old_runs_columns_and_views_survive(rsinv, url):
    database = inspect(open_engine(parse_url(url)))
    released = {view: [column["name"] for column in database.get_columns(view)] for view in database.get_view_names()}
    if grants := url.startswith("postgresql"):
        sql(url, f"GRANT SELECT ON {', '.join(released)} TO pg_monitor")
    before = read_sql(url, "SELECT * FROM rsinv_policy_by_period").iloc[0].dropna()

    rsinv("run", source(monthly({"A": WORKED_DEMAND})), "--warehouse", url).ok()
    after = read_sql(url, "SELECT * FROM rsinv_policy_by_period ORDER BY period").iloc[0].dropna()
    assert list(after.items()) == [*before.items(), ("target", "cycle_service")]
    assert sql(url, "SELECT item FROM analysts_own ORDER BY order_up_to") == [("old",), ("A",)]
    for view, columns in released.items():
        assert list(read_sql(url, f"SELECT * FROM {view}"))[: len(columns)] == columns
        assert not grants or sql(url, f"SELECT has_table_privilege('pg_monitor', '{view}', 'SELECT')") == [(True,)]
