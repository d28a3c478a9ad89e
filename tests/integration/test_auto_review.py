"""The review under the default method."""

from pathlib import Path

import numpy as np
import pytest

from support import configure, monthly, output, source

RANDOM = np.random.default_rng(5)
HISTORIES = {f"P{number:02}": RANDOM.poisson(RANDOM.gamma(2, 0.1 * 1.3**number, 36)) for number in range(30)}
HISTORIES["two sizes"] = np.tile([10, 11, 9000, 12, 9100, 9050], 6)


@pytest.mark.parametrize("target", ["cycle_service", "fill_rate", "cost"])
def test_what_is_planned_changes_no_level(rsinv, target):
    configure(
        f"[policy]\ntarget = '{target}'\nlead_time_days = 40\n[costs]\nholding_per_unit_month = 1\nshortage_per_day = 9"
    )
    rsinv("run", source(monthly(HISTORIES))).ok()
    critical = output("policy")["order_up_to"]
    rsinv("run", "data", "--all-items").ok()
    policy = output("policy")
    assert 0 < len(critical) < len(policy)
    assert policy.loc[critical.index, "order_up_to"].tolist() == critical.tolist()
    assert set(policy["method"]) == {"auto"}
    assert (policy["order_up_to"] % 1 == 0).all()
    assert not (policy["fill_rate"] < policy["target_fill_rate"]).any()
    assert (policy["cycle_service"] >= policy["service_level"] - 1e-6).all()


def test_rejected_classic_fits_are_reported_without_alarm(rsinv):
    finished = rsinv("run", source(monthly(HISTORIES))).ok()
    assert "rejected" in set(output("fits").query("chosen").loc[["two sizes"], "ks_verdict"])
    assert "fit_rejected" not in output("policy").loc["two sizes", "flags"]
    assert "rejects" not in finished.err


@pytest.mark.parametrize(("item", "month"), [("P29", 20), ("", 20), ("", 35)])
def test_the_size_of_a_disregarded_month_does_not_matter(rsinv, item, month):
    levels = []
    for freak in (0, 1_000_000):
        folder = source(monthly(HISTORIES | {"P29": np.where(np.arange(36) == month, freak, HISTORIES["P29"])}))
        date = np.datetime64("2021-01") + month
        Path(folder, "overrides.csv").write_text(f"item,action,month\n{item},disregard_month,{date}\n")
        rsinv("run", folder, "--all-items").ok()
        levels.append(output("policy")["order_up_to"].to_dict())
    assert levels[0] == levels[1]
    assert levels[0]["P29"] > HISTORIES["P29"].mean()
