"""Draft purchases for Tryton's import, which finds related records by their code or name."""

import pandas as pd

ONE_ORDER_PER = ["erp_company", "erp_supplier", "erp_currency", "erp_warehouse"]


def import_table(lines: pd.DataFrame) -> pd.DataFrame:
    """A row whose purchase columns are empty adds a line to the purchase above it."""
    purchase = {
        "reference": lines["order_id"],
        "company": lines["erp_company"],
        "party": lines["erp_supplier"],
        "currency": lines["erp_currency"],
        "warehouse": lines["erp_warehouse"],
    }
    line = {
        "product": lines["erp_item"],
        "quantity": lines["erp_quantity"],
        "unit": lines["erp_unit"],
        "unit_price": lines["erp_price"],
        "delivery_date_edit": 1,
        "delivery_date": lines["due_date"],
        "note": lines["suggestion_id"],
    }
    return pd.DataFrame(
        {name: column.where(lines["opens_order"]) for name, column in purchase.items()}
        | {f"lines/{name}": column for name, column in line.items()}
    )
