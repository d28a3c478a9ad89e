"""Runs, their results, and the views that BI reads."""

from typing import Any

import sqlalchemy as sa
from alembic import op

revision = "0001"
down_revision = None

MONEY = sa.Numeric(38, 6)
PRICE = sa.Numeric(38, 10)
# The newest good run of a period supersedes the others.
GOOD_RUNS = """
    FROM rsinv_runs
    WHERE run_id IN (SELECT MAX(run_id) FROM rsinv_runs WHERE status = 'succeeded' GROUP BY period)
"""


def required(kind: Any, *names: str) -> list[sa.Column[Any]]:
    return [sa.Column(name, kind, nullable=False) for name in names]


def optional(kind: Any, *names: str) -> list[sa.Column[Any]]:
    return [sa.Column(name, kind) for name in names]


def costs() -> list[sa.Column[Any]]:
    return optional(MONEY, "holding_cost", "ordering_cost", "shortage_cost", "total_cost")


def deficits() -> list[sa.Column[Any]]:
    return required(sa.Integer, "months", "deficit_months") + optional(sa.Double, "deficit_share")


def run_table(name: str, key: list[sa.Column[Any]], *columns: sa.Column[Any]) -> sa.Table:
    run_id = sa.Column("run_id", sa.Integer, sa.ForeignKey("rsinv_runs.run_id"), nullable=False)
    primary_key = sa.PrimaryKeyConstraint("run_id", *(column.name for column in key))
    return op.create_table(f"rsinv_{name}", run_id, *key, *columns, primary_key)


def item_table(name: str, *columns: sa.Column[Any], per: list[sa.Column[Any]] | None = None) -> sa.Table:
    return run_table(name, required(sa.Text, "item", "location") + (per or []), *columns)


def upgrade() -> None:
    runs = op.create_table(
        "rsinv_runs",
        sa.Column("run_id", sa.Integer, primary_key=True),
        *required(sa.Date, "period"),
        *required(sa.Text, "status"),
        *required(sa.DateTime(timezone=True), "started_at", "stored_at"),
        *required(sa.Text, "version", "source"),
        *required(sa.JSON, "settings"),
        *optional(sa.Date, "first_month", "last_month"),
        *optional(sa.Integer, "item_count", "planned_count"),
    )
    run_table("warnings", required(sa.Integer, "number"), *required(sa.Text, "code", "message"))
    policy = item_table(
        "policy",
        *required(sa.Text, "name", "unit", "abc_class"),
        *optional(sa.Double, "abc_value"),
        *required(sa.Text, "method", "family"),
        *required(sa.Double, "service_level", "lead_time_days", "mean_demand", "order_up_to"),
        *required(sa.Double, "cycle_service", "expected_shortage"),
        *optional(sa.Double, "on_hand", "on_order", "backorders", "position", "current_min", "current_max"),
        *required(sa.Text, "flags"),
    )
    orders = item_table(
        "orders",
        *required(sa.Text, "name", "unit", "supplier"),
        *optional(sa.Double, "min_order_qty", "pack_size"),
        *required(sa.Double, "order_qty"),
        *optional(PRICE, "unit_cost"),
        *optional(MONEY, "order_value"),
        *required(sa.Date, "due_date"),
        *required(sa.Text, "flags"),
    )
    totals = item_table("costs", *deficits(), *costs(), *optional(sa.Double, "cheapest_level"))
    item_table(
        "fits",
        *required(sa.Boolean, "chosen"),
        *optional(sa.Double, "shape", "scale", "sigma", "median", "aic"),
        *optional(sa.Double, "ks_statistic", "ks_critical", "chi2_statistic", "chi2_critical"),
        *required(sa.Text, "ks_verdict", "chi2_verdict"),
        per=required(sa.Text, "family"),
    )
    item_table("history", *required(sa.Double, "quantity"), per=required(sa.Date, "month"))
    item_table(
        "ledger",
        *required(sa.Double, "demand", "opening", "receipt", "closing", "order_qty", "deficit", "average_stock"),
        *costs(),
        per=required(sa.Date, "month"),
    )
    item_table(
        "cost_comparison",
        *required(sa.Double, "order_up_to"),
        *deficits(),
        *costs(),
        per=required(sa.Text, "target", "span"),
    )
    item_table("cost_curve", *costs(), per=required(sa.Double, "order_up_to"))

    # Views list their columns, so that a column added to a table does not change them.
    run_columns = ", ".join(runs.c.keys())
    op.execute(f"CREATE VIEW rsinv_runs_by_period AS SELECT {run_columns} {GOOD_RUNS}")
    op.execute(f"CREATE VIEW rsinv_current_run AS SELECT {run_columns} {GOOD_RUNS} ORDER BY period DESC LIMIT 1")
    for table in (policy, orders, totals):
        name = table.name.removeprefix("rsinv_")
        columns = ", ".join(f"t.{column.name}" for column in table.c)
        for view, of_runs in ((f"current_{name}", "current_run"), (f"{name}_by_period", "runs_by_period")):
            op.execute(
                f"CREATE VIEW rsinv_{view} AS SELECT r.period, {columns} "
                f"FROM {table.name} t JOIN rsinv_{of_runs} r ON r.run_id = t.run_id"
            )
