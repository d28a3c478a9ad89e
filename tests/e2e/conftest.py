import pandas as pd
import pytest

from prefect_server import Inbox, prefect_server
from support import WORKED_DEMAND, load, monthly


@pytest.fixture(scope="session")
def api(tmp_path_factory):
    with prefect_server(tmp_path_factory.mktemp("prefect")) as server:
        yield server


@pytest.fixture
def inbox():
    with Inbox() as server:
        yield server


@pytest.fixture
def databases(postgres, tmp_path, monkeypatch):
    """An ERP with demand up to last month, and an empty warehouse."""
    monkeypatch.chdir(tmp_path)
    demand = monthly({"A": WORKED_DEMAND}, end=pd.Timestamp.now().to_period("M") - 1)
    return load(postgres.new_database(), demand=demand, items=[{"item": "A", "on_hand": 200}]), postgres.new_database()
