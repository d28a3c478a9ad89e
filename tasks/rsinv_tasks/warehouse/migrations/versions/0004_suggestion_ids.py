"""An id for each suggested order. Earlier runs have none."""

import sqlalchemy as sa
from alembic import op

revision = "0004"
down_revision = "0003"


def upgrade() -> None:
    op.add_column("rsinv_orders", sa.Column("suggestion_id", sa.Text))
    listed = ", ".join(f"t.{column['name']}" for column in sa.inspect(op.get_bind()).get_columns("rsinv_orders"))
    # Replacing keeps a view's grants, and the analysts' own views on it. SQLite can only drop.
    create = "CREATE OR REPLACE" if op.get_bind().dialect.name == "postgresql" else "CREATE"
    for view, of_runs in (("current_orders", "current_run"), ("orders_by_period", "runs_by_period")):
        if create == "CREATE":
            op.execute(f"DROP VIEW rsinv_{view}")
        op.execute(
            f"{create} VIEW rsinv_{view} AS SELECT r.period, {listed} "
            f"FROM rsinv_orders t JOIN rsinv_{of_runs} r ON r.run_id = t.run_id"
        )
