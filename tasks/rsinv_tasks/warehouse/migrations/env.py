"""Alembic's entry. It runs inside the transaction that `write_transaction` opened."""

from alembic import context

from rsinv_tasks.warehouse.transaction import VERSION_TABLE

context.configure(connection=context.config.attributes["connection"], version_table=VERSION_TABLE)
context.run_migrations()
