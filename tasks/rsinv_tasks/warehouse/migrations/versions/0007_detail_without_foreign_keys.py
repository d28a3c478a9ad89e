"""PostgreSQL checks a foreign key row by row, which doubles the time to store the current run's detail."""

import sqlalchemy as sa
from alembic import op

revision = "0007"
down_revision = "0006"


def upgrade() -> None:
    if op.get_bind().dialect.name != "postgresql":  # SQLite checks them only on request
        return
    for table in ("rsinv_history", "rsinv_ledger", "rsinv_cost_comparison", "rsinv_cost_curve"):
        for key in sa.inspect(op.get_bind()).get_foreign_keys(table):
            if key["name"] and key["referred_table"] == "rsinv_runs":
                op.drop_constraint(key["name"], table, type_="foreignkey")
