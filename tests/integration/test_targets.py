"""Fill-rate and cost targets, set through the command line and checked by simulating the stock."""

import numpy as np
import pytest
from scipy import stats

from support import classic_by_default, configure, monthly, output, source  # noqa: F401

MONTH = 30.4375
CYCLES = 400_000
RANDOM = np.random.default_rng(3)
HISTORIES = {
    "steady": RANDOM.gamma(9, 20, 60).round(2),
    "skewed": RANDOM.lognormal(3, 0.9, 60).round(2),
    "sparse": (RANDOM.gamma(3, 5, 60) * (RANDOM.random(60) < 0.4)).round(2),
}


def draw_demand(item):
    """From the distribution that the run reports."""
    fit = output("fits").query("chosen").loc[item].fillna({"shape": 1})
    is_lognormal = fit["family"] == "lognormal"
    sizes = (
        stats.lognorm(fit["sigma"], 0, fit["median"]) if is_lognormal else stats.gamma(fit["shape"], 0, fit["scale"])
    )
    random = np.random.default_rng(4)
    return sizes.rvs(CYCLES, random_state=random) * (random.random(CYCLES) < (HISTORIES[item] > 0).mean())


def simulate(demand, level, lead_time, review):
    """The stock before and after each month's demand, when every review orders what was used since the last."""
    receipts = np.zeros(len(demand) + lead_time + review)
    receipts[review + lead_time :: review][: len(demand) // review] = demand.reshape(-1, review).sum(axis=1)
    closing = level + np.cumsum(receipts[: len(demand)] - demand)
    return closing + demand, closing


def plan(rsinv, settings, items=None, histories=HISTORIES):
    configure(settings)
    finished = rsinv("run", source(monthly(histories), items), "--all-items").ok()
    return output("policy"), finished


@pytest.mark.parametrize(("lead_time", "review", "target"), [(0, 1, 0.95), (3, 1, 0.7), (2, 2, 0.98)])
def test_simulated_stock_meets_the_fill_rate(rsinv, lead_time, review, target):
    policy, _ = plan(
        rsinv, f"[policy]\nfill_rate = {target}\nlead_time_days = {lead_time * MONTH}\nreview_months = {review}"
    )
    for item, row in policy.iterrows():
        demand = draw_demand(item)
        available, closing = simulate(demand, row["order_up_to"], lead_time, review)
        assert np.clip(available, 0, demand).sum() / demand.sum() == pytest.approx(target, abs=0.004)
        assert (row["target"], row["target_fill_rate"]) == ("fill_rate", target)
        assert row["fill_rate"] == pytest.approx(target, abs=1e-4)
        cycle_ends = closing[lead_time + review - 1 :: review]
        assert (cycle_ends >= -1e-6).mean() == pytest.approx(row["cycle_service"], abs=0.005)


@pytest.mark.parametrize(("lead_time", "review"), [(0, 1), (2, 2)])
def test_no_other_level_costs_less_in_simulation(rsinv, lead_time, review):
    policy, _ = plan(
        rsinv,
        f"[policy]\ntarget = 'cost'\nlead_time_days = {lead_time * MONTH}\nreview_months = {review}\n"
        "[costs]\nholding_per_unit_month = 2\nshortage_per_unit = 30",
    )
    for item, row in policy.iterrows():
        demand, levels, costs = draw_demand(item), row["order_up_to"] * np.array([0.9, 0.96, 1, 1.04, 1.1]), []
        for level in levels:
            ends = simulate(demand, level, lead_time, review)[1][lead_time + review - 1 :: review]
            costs.append(np.where(ends > 0, 2 * review * ends, -30 * ends).mean())
        assert np.argmin(costs) == 2


def test_a_daily_shortage_cost_is_spread_over_a_days_demand(rsinv):
    settings = "[policy]\ntarget = 'cost'\n[costs]\nholding_per_unit_month = 1\nshortage_per_day = 90"
    policy, _ = plan(rsinv, settings, histories={"A": [100, 300, 150, 250] * 3})
    assert policy.loc["A", "service_level"] == pytest.approx(0.9, abs=0.002)  # 10 a day, so 9 a unit


def test_the_item_beats_its_class_which_beats_the_policy(rsinv):
    items = (
        "item,value,target,service_level,fill_rate\n"
        "a,500,,,\na2,300,,80%,\nb,100,,,\nb2,60,Fill rate,,\nc,10,,,\nc2,10,,,0.6\n"
    )
    policy, _ = plan(
        rsinv,
        "[policy]\nservice_level = 0.7\n[class_a]\nfill_rate = '99%'\n[class_b]\ntarget = 'cost'\n"
        "[costs]\nholding_per_unit_month = 1\nshortage_per_unit = 3",
        items,
        dict.fromkeys(["a", "a2", "b", "b2", "c", "c2"], HISTORIES["steady"]),
    )
    assert policy["abc_class"].tolist() == list("AABBCC")
    assert policy["target"].tolist() == [
        "fill_rate",
        "cycle_service",
        "cost",
        "fill_rate",
        "cycle_service",
        "fill_rate",
    ]
    assert policy.loc[["a", "b2", "c2"], "fill_rate"].tolist() == pytest.approx([0.99, 0.95, 0.6], abs=1e-4)
    assert policy.loc[["a2", "b", "c"], "cycle_service"].tolist() == pytest.approx([0.8, 0.75, 0.7])
    assert policy["service_level"].tolist() == pytest.approx(policy["cycle_service"].tolist())


def test_the_flag_replaces_the_files_target(rsinv):
    configure("[policy]\ntarget = 'fill_rate'\nfill_rate = 0.99")
    rsinv("run", source(monthly(HISTORIES)), "--service-level", "60%").ok()
    assert set(output("policy")["cycle_service"]) == {0.6}


def test_a_fill_rate_stocks_a_rare_spare_and_nothing_unused(rsinv):
    histories = {"rare": [0] * 30 + [4] + [0] * 5, "unused": [0] * 36, "fixed": [10] * 36}
    policy, _ = plan(rsinv, "[policy]\nfill_rate = 0.75", histories=histories)
    assert policy["order_up_to"].to_dict() == pytest.approx({"rare": 3, "unused": 0, "fixed": 7.5}, rel=1e-4)


def test_an_item_without_costs_falls_back_on_the_service_level(rsinv):
    settings = "[policy]\ntarget = 'cost'\n[costs]\nholding_rate = '12%'\nshortage_per_unit = 4"
    policy, finished = plan(rsinv, settings, "item,unit_cost\nsteady,100\nskewed,0\nsparse,\n")
    assert policy["service_level"].to_dict() == pytest.approx({"steady": 0.8, "skewed": 0.9, "sparse": 0.9})
    assert policy["flags"].str.contains("cost_unknown").to_dict() == {"steady": False, "skewed": True, "sparse": True}
    assert "2 items (skewed, sparse): the target is least cost" in finished.err


@pytest.mark.parametrize(
    ("settings", "items", "phrase"),
    [
        ("[policy]\ntarget = 'cost'", None, "needs a holding and a shortage cost"),
        ("[policy]\ntarget = 'cheap'", None, "[policy] target cannot be 'cheap'"),
        ("[class_a]\nfill_rate = 0.9\nservice_level = 0.9", None, "[class_a] settings disagree"),
        ("[class_b]\nfill_rate = 95", None, "write 0.95"),
        ("", "item,target\nsteady,fill\n", "row 2, column 'target'"),
        ("", "item,fill_rate\nsteady,100%\n", "row 2, column 'fill_rate'"),
        ("", "item,fill_rate,service_level\nsteady,0.9,0.9\n", "beside 'service_level'"),
    ],
)
def test_an_unclear_target_is_refused(rsinv, settings, items, phrase):
    configure(settings)
    rsinv("run", source(monthly(HISTORIES), items)).refused(phrase)
