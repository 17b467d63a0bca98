"""How an idle worker learns at once that a shard is queued."""

import sqlite3
import time
from typing import Any

import psycopg
import sqlalchemy as sa

from service.storage.database import Database, Unavailable, passing_trouble

_ANY_QUEUED = "SELECT 1 FROM shards WHERE state = 'queued' LIMIT 1"


def ring(connection: sa.Connection) -> None:
    if connection.dialect.name == "postgresql":
        connection.exec_driver_sql("NOTIFY pcpack_queued")


class Doorbell:
    """Listens on PostgreSQL, and polls SQLite. It talks to the driver itself, since it does so all day."""

    def __init__(self, database: Database, poll_seconds: float) -> None:
        self._database, self._poll_seconds = database, poll_seconds
        self._connection: Any = None

    def wait(self) -> None:
        """Return once a shard is queued."""
        try:
            connection = self._connection = self._connection or self._connect()
            while not connection.execute(_ANY_QUEUED).fetchall():
                if self._database.is_sqlite:
                    time.sleep(self._poll_seconds)
                else:
                    list(connection.notifies(timeout=2, stop_after=1))
        except (sqlite3.Error, psycopg.Error) as error:
            self.close()
            raise Unavailable(str(error)) from error

    def close(self) -> None:
        if self._connection:
            self._connection.close()
        self._connection = None

    def _connect(self) -> Any:
        with passing_trouble():
            pooled = self._database.reader.raw_connection()
        connection: Any = pooled.driver_connection
        pooled.detach()
        self._detached = pooled  # closes the connection when it is collected
        if not self._database.is_sqlite:
            connection.execute("LISTEN pcpack_queued")
        return connection
