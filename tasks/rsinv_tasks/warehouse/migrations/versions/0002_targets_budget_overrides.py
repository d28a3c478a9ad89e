"""Targets, the reasons for a level, the mixture, deferred orders and overrides."""

from typing import Any

import sqlalchemy as sa
from alembic import op

revision = "0002"
down_revision = "0001"

MONEY = sa.Numeric(38, 6)
PRICE = sa.Numeric(38, 10)


def columns(kind: Any, *names: str, nullable: bool = True) -> list[sa.Column[Any]]:
    return [sa.Column(name, kind, nullable=nullable) for name in names]


def run_table(name: str, key: list[str], *content: sa.Column[Any]) -> None:
    run_id = sa.Column("run_id", sa.Integer, sa.ForeignKey("rsinv_runs.run_id"), nullable=False)
    op.create_table(f"rsinv_{name}", run_id, *content, sa.PrimaryKeyConstraint("run_id", *key))


def write_views(name: str, names: list[str]) -> None:
    listed = ", ".join(f"t.{column}" for column in names)
    for view, of_runs in ((f"current_{name}", "current_run"), (f"{name}_by_period", "runs_by_period")):
        # Replacing keeps the view's grants, and the analysts' own views on it. SQLite can only drop.
        replace = op.get_bind().dialect.name == "postgresql"
        if not replace:
            op.execute(f"DROP VIEW IF EXISTS rsinv_{view}")
        op.execute(
            f"CREATE {'OR REPLACE ' if replace else ''}VIEW rsinv_{view} AS SELECT r.period, {listed} "
            f"FROM rsinv_{name} t JOIN rsinv_{of_runs} r ON r.run_id = t.run_id"
        )


def upgrade() -> None:
    for column in columns(sa.Double, "weight", "sigma_2", "median_2"):
        op.add_column("rsinv_fits", column)
    for column in (
        *columns(sa.Text, "target"),
        *columns(sa.Double, "target_fill_rate", "fill_rate"),
        *columns(
            sa.Double,
            "recent_level",
            "trend",
            "season_factor",
            "zero_share",
            "catalogue_factor",
            "expected_demand",
            "safety_stock",
        ),
        *columns(sa.Text, "reason"),
    ):
        op.add_column("rsinv_policy", column)
    op.execute("UPDATE rsinv_policy SET target = 'cycle_service'")

    run_table(
        "deferred",
        ["item", "location"],
        *columns(sa.Text, "item", "location", "name", "unit", "supplier", nullable=False),
        *columns(sa.Double, "needed_qty", "order_qty", "deferred_qty", nullable=False),
        *columns(PRICE, "unit_cost"),
        *columns(MONEY, "deferred_value"),
        *columns(sa.Double, "cycle_service_in_full", "cycle_service", "added_shortage", nullable=False),
        *columns(MONEY, "added_shortage_cost"),
    )
    run_table(
        "applied_overrides",
        ["source_row", "item", "location"],
        *columns(sa.Text, "item", "location", nullable=False),
        *columns(sa.Integer, "source_row", nullable=False),
        *columns(sa.Text, "action", nullable=False),
        *columns(sa.Double, "order_up_to"),
        *columns(sa.Date, "month"),
        *columns(sa.Text, "note", "status", nullable=False),
        *columns(sa.Double, "replaced"),
    )
    for name in ("policy", "deferred", "applied_overrides"):
        write_views(name, [column["name"] for column in sa.inspect(op.get_bind()).get_columns(f"rsinv_{name}")])
