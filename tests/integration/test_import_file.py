"""Suggestion ids, and what every ERP's import file has in common."""

from pathlib import Path

import pandas as pd
import pytest

from support import classic_by_default, configure, load, monthly, output, source, sql  # noqa: F401

IMPORT_FILE = Path("rsinv-output/erp_import.csv")
DEMAND = monthly({code: [10] * 12 for code in ("000123", "123", "04.30.001", "1E5", "NA", "=1+1", 'ñ,"x"')})
ITEMS = pd.DataFrame({"item": DEMAND["item"].unique(), "on_hand": 4, "supplier": "Steel"})


@pytest.fixture
def erp(postgres):
    """Just enough of a Tryton for its preset to start, and the user's own queries in place of the preset's."""
    url = load(
        postgres.new_database(),
        company_company=[{"party": 1, "currency": 1}],
        party_party=[{"id": 1, "name": "Acme"}],
        currency_currency=[{"id": 1, "code": "EUR"}],
        stock_location=[{"type": "warehouse", "code": "WH", "name": "Main"}],
        demand=DEMAND,
        items=ITEMS.assign(erp_item=ITEMS["item"], erp_supplier="7", erp_price=0.00001),
    )
    configure(f"""
        policy.all_items = true
        [source]
        preset = "tryton"
        url = "{url}"
        demand_query = "SELECT * FROM demand"
        items_query = "SELECT * FROM items"
    """)
    return lambda statement: sql(url, statement)


def import_file():
    return pd.read_csv(IMPORT_FILE, dtype=str, keep_default_na=False)


def test_an_id_depends_on_period_item_and_location_alone(rsinv, new_database):
    warehouse = new_database("warehouse")

    def ids(items, *flags):
        rsinv("run", source(DEMAND, items), "--all-items", "--warehouse", warehouse, *flags).ok()
        return output("orders").suggestion_id

    first = ids(ITEMS)
    assert first.is_unique
    assert first["123"] == "RS-202401-24a5d99a6cde", "ids are in users' ERPs, so they may not change between releases"
    assert {row[0] for row in sql(warehouse, "SELECT suggestion_id FROM rsinv_current_orders")} == set(first)
    assert ids(ITEMS[1:2].assign(on_hand=1, supplier="Other")).to_dict() == {"123": first["123"]}
    assert not set(first) & set(ids(ITEMS, "--period", "2023-12"))
    assert not IMPORT_FILE.exists()


def test_codes_and_numbers_are_exact(rsinv, erp):
    rsinv("run", "--period", "2024-01").ok()
    lines = import_file()
    assert sorted(lines["lines/product"]) == sorted(ITEMS["item"])
    assert lines["party"].tolist() == ["7"] + [""] * 6
    assert set(lines["lines/note"]) == set(output("orders").suggestion_id)
    assert lines.iloc[0][["lines/quantity", "lines/unit_price", "lines/delivery_date"]].tolist() == [
        *("6", "0.00001", "2024-01-01")
    ]


def test_what_is_missing_is_said(rsinv, erp):
    erp("UPDATE items SET erp_item = NULL WHERE item = '123'")
    erp("UPDATE items SET erp_price = NULL WHERE item = 'NA'")
    warnings = rsinv("run", "--period", "2024-01").ok().err
    assert "(123): in orders.csv, but not in the ERP's import file" in warnings
    assert "(NA): in the ERP's import file without a price" in warnings
    assert len(import_file()) == 6


@pytest.mark.parametrize("change", ["on_hand = 10", "erp_supplier = NULL"])
def test_no_earlier_file_survives(rsinv, erp, change):
    rsinv("run", "--period", "2024-01").ok()
    assert IMPORT_FILE.exists()
    erp(f"UPDATE items SET {change}")
    rsinv("run", "--period", "2024-01").ok()
    assert not IMPORT_FILE.exists()
