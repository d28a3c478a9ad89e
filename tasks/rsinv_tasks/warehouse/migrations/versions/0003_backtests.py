"""Backtests, apart from the reviews so that neither displaces the other."""

from typing import Any

import sqlalchemy as sa
from alembic import op

revision = "0003"
down_revision = "0002"

MONEY = sa.Numeric(38, 6)
SERVICE = ("service_asked", "service_promised", "fill_rate_asked", "service_attained", "fill_rate")
VALUES = ("stock_value", "holding_cost", "ordering_cost", "shortage_cost", "total_cost")


def create(name: str, view: str, key: dict[str, Any], content: dict[Any, tuple[str, ...]]) -> None:
    table = op.create_table(
        f"rsinv_{name}",
        sa.Column("backtest_id", sa.Integer, sa.ForeignKey("rsinv_backtests.backtest_id"), primary_key=True),
        *(sa.Column(column, kind, primary_key=True) for column, kind in key.items()),
        *(sa.Column(column, kind) for kind, columns in content.items() for column in columns),
    )
    op.execute(
        f"CREATE VIEW rsinv_{view} AS SELECT b.first_month, b.last_month, {', '.join(f't.{c.name}' for c in table.c)} "
        f"FROM {table.name} t JOIN rsinv_backtests b ON b.backtest_id = t.backtest_id "
        "WHERE b.backtest_id = (SELECT MAX(backtest_id) FROM rsinv_backtests)"
    )


def upgrade() -> None:
    op.create_table(
        "rsinv_backtests",
        sa.Column("backtest_id", sa.Integer, primary_key=True),
        *(sa.Column(name, sa.Date, nullable=False) for name in ("first_month", "last_month")),
        *(sa.Column(name, sa.DateTime(timezone=True), nullable=False) for name in ("started_at", "stored_at")),
        *(sa.Column(name, sa.Text, nullable=False) for name in ("version", "source")),
        *(sa.Column(name, sa.JSON, nullable=False) for name in ("settings", "warnings")),
    )
    create(
        "backtest_results",
        "current_backtest",
        {"scope": sa.Text, "policy": sa.Text},
        {
            sa.Integer: ("items", "cycles"),
            sa.Double: (
                *(*SERVICE, "value_fill_rate", "stock_units", "orders"),
                *("stock_for_fill_rate", "stock_for_value_fill_rate"),
            ),
            MONEY: VALUES,
            sa.Text: ("fill_rate_match", "value_fill_rate_match"),
        },
    )
    create(
        "backtest_curve",
        "current_backtest_curve",
        {"scope": sa.Text, "policy": sa.Text, "service_level": sa.Double},
        {
            sa.Double: ("service_attained", "fill_rate", "value_fill_rate", "stock_units"),
            MONEY: ("stock_value", "total_cost"),
        },
    )
    create(
        "backtest_items",
        "current_backtest_items",
        {"item": sa.Text, "location": sa.Text, "policy": sa.Text},
        {sa.Integer: ("cycles",), sa.Double: (*SERVICE, "demand", "short", "stock_units", "orders"), MONEY: VALUES},
    )
