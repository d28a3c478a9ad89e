"""A query that never ends is stopped, and a fault is told from a lost connection."""

import pytest

from rsinv_tasks.databases import check_connection, parse_url
from rsinv_tasks.problems import ConnectionLost, InputError
from support import PASSWORD, configure, free_port

ENDLESS = "WITH RECURSIVE n (i) AS (SELECT 1 UNION ALL SELECT i + 1 FROM n) SELECT max(i) FROM n"


@pytest.mark.parametrize("database", ["sqlite", "postgres", "mariadb"])
def test_an_endless_query_is_stopped(rsinv, request, tmp_path, database):
    if database == "sqlite":
        (tmp_path / "erp.sqlite").touch()
        url, query = "sqlite:///erp.sqlite", ENDLESS
    else:
        url = request.getfixturevalue(database).new_database()
        query = "SELECT pg_sleep(600)" if database == "postgres" else "SELECT SLEEP(600)"
    configure(f'[source]\nurl = "{url}"\ndemand_query = "{query}"\ntimeout_seconds = 1')
    rsinv("run").refused("demand_query was stopped after 1 second", "timeout_seconds")


@pytest.mark.parametrize("database", ["postgres", "mariadb"])
def test_a_server_that_is_down_is_worth_waiting_for_but_not_a_wrong_login(request, database):
    url = parse_url(request.getfixturevalue(database).new_database())
    with pytest.raises(ConnectionLost):
        check_connection(url.set(port=free_port()), "The source")
    for wrong in (url.set(password=f"not-{PASSWORD}"), url.set(database="missing")):
        with pytest.raises(InputError) as raised:
            check_connection(wrong, "The source")
        assert not isinstance(raised.value, ConnectionLost)
