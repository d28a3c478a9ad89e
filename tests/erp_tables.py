"""What the stand-ins for Odoo and ERPNext share. Both have these warehouses, and the same verbs for entering data."""

import csv
from itertools import count
from pathlib import Path
from typing import NamedTuple

import pandas as pd
from sqlalchemy import NullPool, column, create_engine, table

from support import configure, output

THIS_MONTH = pd.Timestamp.now().to_period("M")
OVERDUE, NEXT_YEAR = pd.Timestamp.now() - pd.Timedelta(days=2), pd.Timestamp.now() + pd.Timedelta(days=365)
ACME, BRANCH = "Acme", "Acme Süd"
WAREHOUSES = {"WH": ACME, "WH2": ACME, "WH3": ACME, "SUED": BRANCH}
DOLLAR = 0.8  # in euros, the companies' currency


def ago(months):
    """The middle of an earlier month."""
    return (THIS_MONTH - months).start_time + pd.Timedelta(days=14, hours=12)


LAST_MONTH, LONG_AGO = ago(1), ago(80)


class Line(NamedTuple):
    """An imported line, as the ERP would show it."""

    item: str
    quantity: float
    unit: str
    price: float | None
    due: str
    warehouse: str
    description: str


class Draft(NamedTuple):
    supplier: str
    company: str
    currency: str
    lines: list[Line]


class ErpTables:
    preset: str

    def __init__(self, url, schema):
        self.url, self.ids = url, count(1001)
        engine = create_engine(url.replace("postgresql:", "postgresql+psycopg:"), poolclass=NullPool)
        self.connection = engine.connect().execution_options(isolation_level="AUTOCOMMIT")
        for statement in schema:
            self.connection.exec_driver_sql(statement)

    def insert(self, into, /, **values):
        values = {name: str(value) if isinstance(value, pd.Timestamp) else value for name, value in values.items()}
        self.connection.execute(table(into, *map(column, values)).insert().values(values))

    def execute(self, statement, *values):
        return self.connection.exec_driver_sql(statement, values)

    def steady(self, code, quantity=100, on_hand=0, at="WH", months=12):
        """The same issue every month: without a lead time, the classic S is that quantity."""
        for month in range(1, months + 1):
            self.issue(code, quantity, ago(month), at=at)
        self.stock(code, on_hand, at=at)

    def configure(self, more="", company=ACME):
        chosen = f'company = "{company}"' if company else ""
        configure(
            f'[policy]\nall_items = true\n[source]\npreset = "{self.preset}"\nurl = "{self.url}"\n{chosen}\n{more}'
        )

    def import_drafts(self):
        """Both importers start an order at each row with one of its cells filled, and add the rows below to it."""
        orders = []
        with Path("rsinv-output/erp_import.csv").open(encoding="utf-8", newline="") as file:
            for row in csv.DictReader(file):
                head = {name: cell for name, cell in row.items() if not name.startswith(self.line_prefix)}
                if any(head.values()):
                    orders.append((head, []))
                orders[-1][1].append({name.removeprefix(self.line_prefix): row[name] for name in row.keys() - head})
        return [self.import_draft(head, lines) for head, lines in orders]


def history(item):
    """{months ago: quantity} of an item in the last review."""
    rows = output("history").loc[[item]]
    return {(THIS_MONTH - pd.Period(month, "M")).n: used for month, used in zip(rows.month, rows.quantity, strict=True)}
