"""The scorecard, the changes, and backfilled runs, which are never current and give way to a review."""

from typing import Any

import sqlalchemy as sa
from alembic import op

revision = "0005"
down_revision = "0004"

MONEY = sa.Numeric(38, 6)
SERVICE = ("service_promised", "service_attained", "demand", "short", "fill_rate")
GOOD_RUNS = """
    FROM rsinv_runs
    WHERE run_id IN (
        SELECT COALESCE(MAX(CASE WHEN kind = 'review' THEN run_id END), MAX(run_id))
        FROM rsinv_runs WHERE status = 'succeeded' GROUP BY period
    )
"""


def create(name: str, key: tuple[str, ...], *content: tuple[Any, tuple[str, ...]]) -> None:
    table = op.create_table(
        f"rsinv_{name}",
        sa.Column("run_id", sa.Integer, sa.ForeignKey("rsinv_runs.run_id"), primary_key=True, autoincrement=False),
        *(sa.Column(column, sa.Text, primary_key=True) for column in key),
        *(sa.Column(column, kind) for kind, columns in content for column in columns),
    )
    listed = ", ".join(f"t.{column.name}" for column in table.c)
    for view, of_runs in ((f"current_{name}", "current_run"), (f"{name}_by_period", "runs_by_period")):
        op.execute(
            f"CREATE VIEW rsinv_{view} AS SELECT r.period, {listed} "
            f"FROM {table.name} t JOIN rsinv_{of_runs} r ON r.run_id = t.run_id"
        )


def upgrade() -> None:
    op.add_column("rsinv_runs", sa.Column("kind", sa.Text, nullable=False, server_default="review"))
    listed = ", ".join(column["name"] for column in sa.inspect(op.get_bind()).get_columns("rsinv_runs"))
    # Replacing keeps a view's grants, and the views on it. SQLite can only drop.
    replace = op.get_bind().dialect.name == "postgresql"
    for view, rest in (("runs_by_period", ""), ("current_run", "AND kind = 'review' ORDER BY period DESC LIMIT 1")):
        if not replace:
            op.execute(f"DROP VIEW rsinv_{view}")
        op.execute(f"CREATE {'OR REPLACE ' if replace else ''}VIEW rsinv_{view} AS SELECT {listed} {GOOD_RUNS} {rest}")

    judged = (
        (sa.Date, ("first_period", "last_period")),
        (sa.Integer, ("cycles", "short_cycles")),
        (sa.Double, SERVICE),
        (MONEY, ("short_value",)),
    )
    create("scorecard", ("item", "location"), (sa.Text, ("name",)), *judged)
    create("scorecard_total", (), (sa.Integer, ("items",)), *judged)
    create(
        "changes",
        ("item", "location"),
        (sa.Text, ("name", "change")),
        (sa.Date, ("previous_period",)),
        (sa.Double, ("previous_order_up_to", "order_up_to", "level_change")),
        (MONEY, ("value_change",)),
        (sa.Text, ("previous_abc_class", "abc_class", "previous_family", "family")),
    )
