"""The record of every attempt, and views of the fits, the warnings and the current run's detail."""

import sqlalchemy as sa
from alembic import op

revision = "0006"
down_revision = "0005"


def create_view(view: str, table: str, of_runs: str) -> None:
    listed = ", ".join(f"t.{column['name']}" for column in sa.inspect(op.get_bind()).get_columns(f"rsinv_{table}"))
    op.execute(
        f"CREATE VIEW rsinv_{view} AS SELECT r.period, {listed} "
        f"FROM rsinv_{table} t JOIN rsinv_{of_runs} r ON r.run_id = t.run_id"
    )


def upgrade() -> None:
    # Apart from rsinv_runs, whose every row has a period and results, as queries on it may assume.
    attempts = op.create_table(
        "rsinv_attempts",
        sa.Column("attempt_id", sa.Integer, primary_key=True),
        sa.Column("kind", sa.Text, nullable=False),
        sa.Column("period", sa.Date),
        sa.Column("status", sa.Text, nullable=False),
        sa.Column("reason", sa.Text),
        sa.Column("started_at", sa.DateTime(timezone=True), nullable=False),
        sa.Column("ended_at", sa.DateTime(timezone=True)),
        sa.Column("version", sa.Text, nullable=False),
        sa.Column("run_id", sa.Integer),
        sa.Column("backtest_id", sa.Integer),
    )
    listed = ", ".join(attempts.c.keys())
    op.execute(f"CREATE VIEW rsinv_failed_runs AS SELECT {listed} FROM rsinv_attempts WHERE status = 'failed'")

    for name in ("fits", "warnings", "history", "ledger", "cost_comparison", "cost_curve"):
        create_view(f"current_{name}", name, "current_run")
    for name in ("fits", "warnings"):
        create_view(f"{name}_by_period", name, "runs_by_period")
