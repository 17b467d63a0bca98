"""Alembic's entry. `service.storage.schema` hands it a connection whose transaction holds the migration lock."""

from alembic import context

context.configure(connection=context.config.attributes["connection"], render_as_batch=True)
context.run_migrations()
