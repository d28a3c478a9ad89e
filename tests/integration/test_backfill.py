"""A backfill knows only the past, and stays out of the present."""

from pathlib import Path

import pandas as pd
from pytest import approx

from support import (  # noqa: F401
    WORKED_DEMAND,
    classic_by_default,
    classic_level,
    configure,
    load,
    monthly,
    source,
    sql,
)

WAREHOUSE = "sqlite:///rsinv-warehouse.sqlite"
LEVELS = "SELECT period, item, order_up_to FROM rsinv_policy_by_period ORDER BY 1, 2"


def plant():
    histories = {"A": [*WORKED_DEMAND[:-1], -2000], "late": [0] * 10 + [5, 9]}
    return source(monthly(histories), {"item": ["A", "late", "never"], "on_hand": 0, "unit_cost": 1})


def test_each_period_has_only_what_was_known(rsinv):
    done = rsinv("backfill", plant(), "--from", "2023-11", "--all-items").ok()
    assert "Filled 2 periods, 2023-11 to 2023-12." in done.out
    # December's return is not netted from November's 2600 yet.
    assert sql(WAREHOUSE, LEVELS) == [
        ("2023-11-01", "A", approx(classic_level([WORKED_DEMAND[:10]])[0])),
        ("2023-12-01", "A", approx(classic_level([WORKED_DEMAND[:11]])[0])),
        ("2023-12-01", "late", approx(classic_level([[0] * 10 + [5]])[0])),
    ]
    assert sql(WAREHOUSE, "SELECT COUNT(position), COUNT(on_hand) FROM rsinv_policy") == [(0, 0)]
    assert sql(WAREHOUSE, "SELECT * FROM rsinv_orders") == sql(WAREHOUSE, "SELECT * FROM rsinv_current_run") == []
    assert not Path("rsinv-output").exists()

    assert "Scorecard: the levels of 2023-11 to 2023-12" in rsinv("run", "data").ok().out
    assert sql(WAREHOUSE, "SELECT period, kind FROM rsinv_current_run") == [("2024-01-01", "review")]


def test_reviews_and_their_reports_stay(rsinv, postgres):
    url = postgres.new_database()
    configure(f'[source]\nurl = "{plant()}"\n[warehouse]\nurl = "{url}"\n[policy]\nbudget = 500')
    rsinv("run", "--period", "2023-10").ok()
    reports = {path: path.read_bytes() for path in Path("rsinv-output").glob("*.*")}
    done = rsinv("backfill", "--from", "2023-09", "--to", "2024-03").ok()
    assert "stops before 2024-01" in done.err
    assert "Left as they were reviewed: 2023-10." in done.err
    assert {path: path.read_bytes() for path in Path("rsinv-output").glob("*.*")} == reports
    for view in ("current_run", "current_orders", "ledger"):
        assert sql(url, f"SELECT DISTINCT run_id FROM rsinv_{view}") == [(1,)]

    rsinv("backfill", "--from", "2023-12").ok()
    rsinv("run", "--period", "2023-11").ok()
    by_period = sql(url, "SELECT run_id, kind FROM rsinv_runs_by_period ORDER BY period")
    assert by_period == [(2, "backfill"), (1, "review"), (6, "review"), (5, "backfill")]


def test_a_query_with_a_window_reaches_back(rsinv):
    load("sqlite:///erp.sqlite", moves=monthly({"A": WORKED_DEMAND}))
    query = "SELECT * FROM moves WHERE date >= :window_start AND date < :window_end"
    configure(f'[source]\nurl = "erp.sqlite"\ndemand_query = "{query}"\n[policy]\nwindow_months = 6\nreview_months = 2')
    rsinv("backfill", "--from", "2023-08", "--to", "2023-11").ok()
    assert sql(WAREHOUSE, LEVELS) == [
        ("2023-08-01", "A", approx(classic_level([WORKED_DEMAND[1:7]], review=2)[0])),
        ("2023-10-01", "A", approx(classic_level([WORKED_DEMAND[3:9]], review=2)[0])),
    ]


def test_items_described_for_all_sites_appear_where_and_when_they_did(rsinv):
    demand = pd.concat([monthly({"A": [4] * 6}).assign(location="N"), monthly({"A": [7] * 2}).assign(location="S")])
    source(demand, {"item": ["A", "B", "C"], "unit_cost": 1, "introduced": ["", "2023-08-01", "2023-12-01"]})
    rsinv("backfill", "data", "--from", "2023-11", "--all-items").ok()
    found = sql(WAREHOUSE, "SELECT run_id, item FROM rsinv_policy ORDER BY 1, 2")
    assert found == [(1, "A"), (1, "B"), (2, "A"), (2, "A"), (2, "B")]


def test_ranges_that_cannot_be_filled(rsinv):
    plant()
    rsinv("backfill", "data").refused("--from")
    rsinv("backfill", "data", "--from", "June").refused("YYYY-MM")
    rsinv("backfill", "data", "--from", "2023-06", "--to", "2023-05").refused("before --from")
    rsinv("backfill", "data", "--from", "2023-01").refused("no demand before 2023-01", "later --from")
    rsinv("backfill", "data", "--from", "2024-01").refused("not past")
    assert not Path("rsinv-warehouse.sqlite").exists()
