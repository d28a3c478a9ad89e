"""The review and the backtest under a real Prefect server, from a PostgreSQL ERP into a PostgreSQL warehouse."""

import os
import subprocess
import sys
import time
from pathlib import Path

import httpx
import pandas as pd
import pytest
from pytest import approx

from support import PASSWORD, WORKED_DEMAND, Finished, configure, free_port, load, monthly, sql

STAGES = {
    *("Read the source", "Clean the history", "Pick the critical items", "Fit the demand", "Set the levels"),
    *("Size the orders", "Replay the costs", "Store the run", "Write the reports"),
    *("Apply the overrides", "Model the demand"),
}
BACKTEST_STAGES = {
    *("Read the source", "Recall the past", "Choose the items and cycles", "Replay auto", "Replay classic"),
    *("Replay normal", "Compare the policies", "Store the backtest", "Write the tables"),
}


@pytest.fixture(scope="module")
def api():
    from prefect.settings import get_current_settings
    from prefect.testing.utilities import prefect_test_harness

    with prefect_test_harness(server_startup_timeout=120):
        yield get_current_settings().api.url


@pytest.fixture
def databases(postgres, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    demand = monthly({"A": WORKED_DEMAND}, end=pd.Timestamp.now().to_period("M") - 1)
    return load(postgres.new_database(), demand=demand, items=[{"item": "A", "on_hand": 200}]), postgres.new_database()


def command(*arguments, **variables):
    program = Path(sys.executable).with_name("rsinv")
    done = subprocess.run([program, *arguments], env=os.environ | variables, capture_output=True, text=True)
    return Finished(done.returncode, done.stdout, done.stderr)


def newest_run(api, finished_tasks):
    """The run with its tasks and logs, once they have reached the server. None of it may hold the password."""
    run = httpx.post(f"{api}/flow_runs/filter", json={"sort": "START_TIME_DESC", "limit": 1}).json()[0]
    for _ in range(120):
        tasks = httpx.post(f"{api}/task_runs/filter", json={"flow_runs": {"id": {"any_": [run["id"]]}}}).json()
        logs = httpx.post(f"{api}/logs/filter", json={"logs": {"flow_run_id": {"any_": [run["id"]]}}}).json()
        states = {task["name"]: task["state_type"] for task in tasks if task["end_time"]}
        if len(states) >= finished_tasks and any(
            not log["task_run_id"] and "Finished" in log["message"] for log in logs
        ):
            break
        time.sleep(0.5)
    assert PASSWORD not in str([run, tasks, logs, httpx.post(f"{api}/events/filter", json={}).text])
    return run["state_type"], states, "\n".join(log["message"] for log in logs)


def assert_reviewed(api, warehouse):
    state, tasks, logs = newest_run(api, len(STAGES))
    assert (state, tasks) == ("COMPLETED", dict.fromkeys(STAGES, "COMPLETED"))
    assert "Buy 1 item" in logs
    assert "ranked by quantity" in logs
    assert sql(warehouse, "SELECT order_up_to FROM rsinv_current_policy") == [(approx(1449.669),)]
    assert sql(warehouse, "SELECT item, order_qty FROM rsinv_current_orders") == [("A", 1250)]


def test_the_flow_with_a_settings_file(api, databases):
    from rsinv_flows.flows import review

    erp, warehouse = databases
    configure(f"""
        [source]
        url = "{erp}"
        demand_query = "SELECT item, date::date, quantity FROM demand"
        items_query = "SELECT item, on_hand FROM items"
        [warehouse]
        url = "{warehouse}"
        [policy]
        method = "classic"
    """)
    review(config="rsinv.toml")
    assert_reviewed(api, warehouse)


def test_the_command_runs_as_a_flow_where_a_profile_names_an_api(api, databases, tmp_path):
    erp, warehouse = databases
    (tmp_path / "profiles.toml").write_text(f'active = "plant"\n[profiles.plant]\nPREFECT_API_URL = "{api}"')
    done = command("run", erp, "--warehouse", warehouse, "--method", "classic", PREFECT_HOME=str(tmp_path)).ok()
    assert all(line.startswith("Warning: ") for line in done.err.splitlines())
    assert_reviewed(api, warehouse)


def test_the_backtest_as_a_command_and_as_a_flow(api, databases):
    from rsinv_flows.flows import backtest

    erp, warehouse = databases
    command("backtest", erp, "--warehouse", warehouse, "--months", "3", PREFECT_API_URL=api).ok()
    state, tasks, logs = newest_run(api, len(BACKTEST_STAGES))
    assert (state, tasks) == ("COMPLETED", dict.fromkeys(BACKTEST_STAGES, "COMPLETED"))
    assert "The normal rule filled" in logs
    assert sql(warehouse, "SELECT cycles FROM rsinv_current_backtest") == [(3,)] * 3

    configure(f'[source]\nurl = "{erp}"\n[warehouse]\nurl = "{warehouse}"')
    backtest(config="rsinv.toml", months=2)
    assert newest_run(api, len(BACKTEST_STAGES))[0] == "COMPLETED"
    assert sql(warehouse, "SELECT cycles FROM rsinv_current_backtest") == [(2,)] * 3


def test_bad_input_fails_the_flow_with_one_plain_message(api):
    erp = f"postgresql://u:{PASSWORD}@127.0.0.1:{free_port()}/erp"
    command("run", erp, PREFECT_API_URL=api).refused("cannot be reached")
    state, tasks, logs = newest_run(api, 1)
    assert (state, tasks) == ("FAILED", {"Read the source": "FAILED"})
    assert "cannot be reached" in logs


def test_an_api_that_does_not_answer():
    command("run", "data", PREFECT_API_URL=f"http://127.0.0.1:{free_port()}/api").refused("does not answer")
