"""What only Odoo can get wrong."""

from contextlib import closing

import pandas as pd
import pytest

from erp_tables import ACME, BRANCH, LAST_MONTH, NEXT_YEAR, OVERDUE, history
from odoo_tables import VERSIONS, OdooTables
from support import classic_by_default, output  # noqa: F401


@pytest.fixture(params=VERSIONS)
def odoo(request, rsinv, postgres):
    odoo = OdooTables(postgres.new_database(), request.param)
    odoo.configure()
    with closing(odoo.connection):
        yield odoo


def test_months_and_the_window_are_the_plants(rsinv, odoo):
    odoo.item("bolt")
    moves = {"2023-12-31 10:59": 1, "2023-12-31 11:00": 2, "2024-01-31 20:00": 4, "2024-02-29 11:00": 8}
    for utc, quantity in moves.items():
        odoo.issue("bolt", quantity, pd.Timestamp(utc))
    odoo.configure('[plant]\ntimezone = "Pacific/Auckland"')
    rsinv("run", "--period", "2024-03").ok()
    assert output("history")[["month", "quantity"]].to_numpy().tolist() == [
        ["2023-12-01", 1],
        ["2024-01-01", 2],
        ["2024-02-01", 4],
    ]


def test_production_scrap_and_sister_companies(rsinv, odoo):
    odoo.execute("ALTER TABLE stock_move ADD unbuild_id int")  # comes with Manufacturing
    for code in ("returned", "unbuilt", "scrapped", "sister", "two steps"):
        odoo.item(code)
        issued = odoo.consume(code, 10)
    odoo.move("returned", 3, "production", "WH", origin_returned_move_id=issued)
    odoo.move("unbuilt", 50, "WH", "production", unbuild_id=1)
    odoo.move("unbuilt", 2, "production", "WH", unbuild_id=2)
    odoo.move("scrapped", 5, "WH", "WH/Scrap")
    odoo.stock("scrapped", 5, "WH/Scrap")
    odoo.move("sister", 6, "WH", "between companies")
    odoo.move("sister", 70, "between companies", "WH")
    odoo.move("two steps", 4, "WH", "WH/Output")
    odoo.move("two steps", 4, "WH/Output", "customer")
    rsinv("run").ok()
    used = {code: history(code)[1] for code in output("policy").index}
    assert used == {"returned": 7, "unbuilt": 8, "scrapped": 10, "sister": 16, "two steps": 14}
    assert output("policy").on_hand["scrapped"] == 0


def test_moves_in_steps_count_once(rsinv, odoo):
    for code in ("picked", "in transit", "subcontracted", "component"):
        odoo.item(code)
        odoo.steady(code, months=2)
    if odoo.version >= 18:
        odoo.move("picked", 15, "WH", "WH/Output", OVERDUE, "confirmed", location_final_id=odoo.places["customer"])
    else:
        odoo.move("picked", 15, "WH", "WH/Output", OVERDUE, "confirmed")
        odoo.move("picked", 15, "WH/Output", "customer", OVERDUE, "waiting")
    odoo.stock("in transit", 30, "transit")
    odoo.move("in transit", 30, "transit", "WH", NEXT_YEAR, "assigned")
    odoo.move("subcontracted", 40, "production", "subcontractor", NEXT_YEAR, "confirmed")
    odoo.move("subcontracted", 40, "subcontractor", "WH", NEXT_YEAR, "assigned", purchase_line_id=1)
    odoo.move("component", 9, "WH", "production", OVERDUE, "partially_available")
    odoo.move("component", 500, "WH", "production", OVERDUE, "draft")

    for groups, site in (("", ""), ('[source.locations]\nMain = ["WH"]', "Main")):
        odoo.configure(groups)
        rsinv("run").ok()
        positions = output("policy").query("location == @site").position.to_dict()
        assert positions == {"picked": -15, "in transit": 30, "subcontracted": 40, "component": -9}, site


def test_products_without_a_reference_of_their_own_stay_apart(rsinv, odoo):
    codes = {"none": None, "blank": " ", "first": "A1", "second": "a1 "}
    for quantity, (key, code) in enumerate(codes.items(), start=1):
        odoo.item(code, key=key)
        odoo.supplier(key)
        odoo.steady(key, quantity, months=2)
    rsinv("run").ok()
    names = [f"{(code or '').strip()} #{odoo.products[key]}".strip() for key, code in codes.items()]
    assert output("orders").order_qty.to_dict() == dict(zip(names, [1, 2, 3, 4], strict=True))
    [draft] = odoo.import_drafts()
    assert {line.item: line.quantity for line in draft.lines} == {"none": 1, "blank": 2, "first": 3, "second": 4}


def test_which_price_applies(rsinv, odoo):
    for code in ("breaks", "dated", "red", "no rate", "free", "discounted"):
        odoo.item(code, cost=50)
    odoo.variant("blue", "blue", odoo.templates["red"])
    odoo.supplier("breaks", minimum=1000, price=1, days=40)
    odoo.supplier("breaks", "Other", price=9)
    odoo.supplier("breaks", minimum=10, price=2, days=4)
    odoo.supplier("dated", "Expired", date_end=LAST_MONTH.date())
    odoo.supplier("dated", "Coming", date_start=NEXT_YEAR.date())
    odoo.supplier("dated", "Theirs", company_id=odoo.companies[BRANCH])
    odoo.supplier("dated", price=3, company_id=odoo.companies[ACME])
    odoo.supplier("blue", "Other", price=5, product_id=odoo.products["blue"])
    odoo.supplier("red", price=4)
    odoo.supplier("no rate", price=6, currency="CHF")
    odoo.supplier("free", price=0)
    odoo.supplier("discounted", **({"price": 10, "discount": 30} if odoo.version >= 17 else {"price": 7}))
    for code in odoo.products:
        odoo.steady(code, months=2)

    rsinv("run").ok()
    costs = {"breaks": 2, "dated": 3, "red": 4, "blue": 5, "no rate": 50, "free": 50, "discounted": 7}
    assert output("orders").unit_cost.to_dict() == costs
    assert (output("orders").min_order_qty["breaks"], output("policy").lead_time_days["breaks"]) == (10, 4)
    prices = {line.item: line.price for draft in odoo.import_drafts() for line in draft.lines}
    assert prices == costs | {"no rate": 6}


def test_packs_and_reordering_rules(rsinv, odoo):
    odoo.item("fraction", pack=0.3)
    odoo.item("minimum", pack=4)
    odoo.item("tens", pack=10, bought_by="Dozen")
    odoo.item("cartons", pack=24, bought_by="Dozen")
    for code, need in {"fraction": 2.1, "minimum": 3, "tens": 5, "cartons": 25}.items():
        odoo.supplier(code, minimum=10 * (code == "minimum"), price=12)
        odoo.steady(code, need, months=2)
    limits = {"product_min_qty": 5, "product_max_qty": 20, "location_id": odoo.places["WH"]}
    odoo.add("stock_warehouse_orderpoint", product_id=odoo.products["tens"], active=True, **limits)

    rsinv("run").ok()
    assert output("policy").loc["tens", ["current_min", "current_max"]].tolist() == [5, 20]
    assert {line.item: line[1:4] for line in odoo.import_drafts()[0].lines} == {
        "fraction": (2.1, "Unit", 12),
        "minimum": (12, "Unit", 12),
        "tens": (10, "Unit", 1),
        "cartons": (4, "Dozen", 12),
    }


def test_a_location_without_a_warehouse_stays_out_of_the_import(rsinv, odoo):
    odoo.item("bolt")
    odoo.supplier("bolt")
    odoo.steady("bolt", 5, months=2)
    odoo.steady("bolt", 7, months=2, at="subcontractor")
    odoo.configure('[source.locations]\nAll = ["WH2", "WH", "WH3"]')
    assert f"bolt at {ACME}" in rsinv("run").ok().err
    assert [(line.quantity, line.warehouse) for line in odoo.import_drafts()[0].lines] == [(5, "WH2")]
