"""What only ERPNext can get wrong."""

from contextlib import closing

import pandas as pd
import pytest
from pytest import approx

from erp_tables import ACME, DOLLAR, LAST_MONTH, NEXT_YEAR, OVERDUE, history
from erpnext_tables import ErpnextTables
from support import classic_by_default, output  # noqa: F401


@pytest.fixture
def erpnext(rsinv, mariadb):
    erpnext = ErpnextTables(mariadb.new_database(), 15)
    erpnext.configure()
    with closing(erpnext.connection):
        yield erpnext


@pytest.mark.parametrize("scheme", ["mariadb", "mysql"])
def test_posting_dates_are_local_already(rsinv, erpnext, scheme):
    erpnext.item("bolt")
    for day, quantity in {"2024-01-31": 1, "2024-02-01": 2, "2024-02-29": 4, "2024-03-01": 8}.items():
        erpnext.issue("BOLT", quantity, pd.Timestamp(day))  # links ignore case
    erpnext.url = erpnext.url.replace("mariadb+pymysql", scheme)
    erpnext.configure('[plant]\ntimezone = "Pacific/Auckland"')
    rsinv("run", "--period", "2024-03").ok()
    assert output("history").loc["bolt"].set_index("month").quantity.to_dict() == {"2024-01-01": 1, "2024-02-01": 6}


def test_vouchers_that_are_demand(rsinv, erpnext):
    purposes = {"Material Issue": 15, "Material Consumption for Manufacture": 15, "Repack": 15}
    purposes |= {"Material Transfer for Manufacture": 10, "Send to Subcontractor": 10}
    others = {"split": 10, "internal": 10, "subcontracted": 18, "packed": 10}
    for code in purposes | others:
        erpnext.item(code)
        erpnext.issue(code, 10)
    for purpose in purposes:
        erpnext.entry(purpose, (purpose, -5, "WH"), ("packed", 1, "WH"))
    erpnext.entry("Repack", ("split", -50, "WH"), ("split", 50, "WH"))
    for doctype in ("Delivery Note", "Sales Invoice"):
        sale = erpnext.add(doctype, company=ACME, is_internal_customer=1, represents_company=ACME)
        erpnext.post("internal", -30, doctype, sale)
    for doctype, rows in {"Subcontracting Receipt": "Supplied Item", "Purchase Receipt": "Item Supplied"}.items():
        supplied = erpnext.add(f"{doctype} {rows}")
        erpnext.post("subcontracted", -4, doctype, voucher_detail_no=supplied, at="WH3")
    erpnext.post("subcontracted", -60, "Subcontracting Receipt", voucher_detail_no="finished goods sent back")
    erpnext.item("ended", end_of_life=LAST_MONTH.date())
    erpnext.issue("ended", 10)

    rsinv("run").ok()
    assert {code: history(code)[1] for code in output("policy").index} == purposes | others


def test_requests_bundles_and_work_orders(rsinv, erpnext):
    expected = {"requested": 50, "stopped": 0, "made": 25, "sold": -24, "bundled": -6, "component": -8, "asked": -3}
    for code in expected:
        erpnext.item(code)
        erpnext.steady(code, months=2)

    def request(code, kind, status="Pending", **line):
        head = {"material_request_type": kind, "status": status}
        return erpnext.document("Material Request", head, item_code=code, warehouse="WH", stock_qty=50, **line)

    line = request("requested", "Purchase", ordered_qty=10)
    erpnext.purchase("requested", 10, material_request_item=line)
    erpnext.purchase("requested", 15, "draft", material_request_item=line)
    request("stopped", "Purchase", "Stopped")
    request("stopped", "Material Transfer")
    request("asked", "Material Issue", ordered_qty=47, schedule_date=OVERDUE.date())
    request("asked", "Material Issue", schedule_date=NEXT_YEAR.date())
    erpnext.bin("made", planned_qty=25)
    erpnext.owe("sold", 3, OVERDUE, size=12, delivered_qty=1)
    for not_owed in ({"status": "On Hold"}, {"docstatus": 0}, {"delivered_by_supplier": 1}, {"delivered_qty": 600}):
        erpnext.owe("sold", 500, OVERDUE, **not_owed)
    kit = {"parenttype": "Sales Order", "parent_detail_docname": erpnext.owe("kit", 4, OVERDUE, delivered_qty=1)}
    erpnext.add("Packed Item", item_code="bundled", warehouse="WH", qty=8, **kit)
    for status, start in (("In Process", OVERDUE), ("Stopped", OVERDUE), ("Not Started", NEXT_YEAR)):
        head = {"status": status, "planned_start_date": start, "wip_warehouse": "WH2"}
        erpnext.document("Work Order", head, item_code="component", required_qty=10, consumed_qty=2)

    rsinv("run").ok()
    assert output("policy").position.to_dict() == expected


def test_which_price_applies(rsinv, erpnext):
    erpnext.add("Supplier", name="Mill", supplier_name="Mill")
    erpnext.add("Supplier", name="Abroad", supplier_name="Abroad", default_currency="USD")
    erpnext.suppliers = {"Mill": "Mill", "Abroad": "Abroad"}
    for supplier in erpnext.suppliers:
        erpnext.add("Item Default", parent=supplier, parenttype="Item Group", company=ACME, default_supplier=supplier)
    for code in ("listed", "own", "valued"):
        erpnext.item(code, item_group="Mill", cost=50)
    erpnext.item("per piece", item_group="Mill", bought_by="Dozen", name="<b>x</b>")
    erpnext.item("last", item_group="Abroad", last_purchase_rate=8, cost=50)
    for other in ({"valid_upto": LAST_MONTH.date()}, {"valid_from": NEXT_YEAR.date()}, {"supplier": "Abroad"}):
        erpnext.price("listed", 99, **other)
    for other in ({"price_list": "Retail", "buying": 0}, {"price_list": "Theirs"}, {"batch_no": "B1"}):
        erpnext.price("listed", 99, **other)
    erpnext.price("listed", 2)
    erpnext.price("own", 99)
    erpnext.price("own", 3, supplier="Mill")
    erpnext.price("per piece", 0.5)
    erpnext.bin("valued", actual_qty=2, stock_value=9)
    costs = {"listed": 2, "own": 3, "per piece": 0.5, "valued": 4.5, "last": 8}
    for code in costs:
        erpnext.steady(code, months=2)

    rsinv("run").ok()
    assert output("orders").unit_cost.to_dict() == costs
    lines = {line.item: line for draft in erpnext.import_drafts() for line in draft.lines}
    assert {code: line.price for code, line in lines.items()} == approx(costs | {"per piece": 6, "last": 8 / DOLLAR})
    assert lines["per piece"].description.startswith("&lt;b&gt;x&lt;/b&gt;")


def test_warehouses_and_whole_units(rsinv, erpnext):
    erpnext.execute("UPDATE tabUOM SET must_be_whole_number = 1")
    for code in ("usual", "own"):
        erpnext.item(code)
        erpnext.supplier(code)
        erpnext.steady(code, 2.5, months=2, at="WH3")
    erpnext.execute("UPDATE `tabItem Default` SET default_warehouse = 'WH3' WHERE parent = 'own'")
    erpnext.insert("tabSingles", doctype="Stock Settings", field="default_warehouse", value="WH2")
    erpnext.configure('[source.locations]\nOutside = ["Yard"]\nInside = ["All"]')

    rsinv("run").ok()
    assert set(output("orders").location) == {"Outside"}
    assert {line.item: (line.quantity, line.warehouse) for line in erpnext.import_drafts()[0].lines} == {
        "usual": (3, "WH2"),
        "own": (3, "WH3"),
    }
