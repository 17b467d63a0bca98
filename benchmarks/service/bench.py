"""What each part is given, and how it reports."""

import uuid
from dataclasses import dataclass
from pathlib import Path

from tests.postgres import Postgres


@dataclass
class Bench:
    folder: Path
    postgres: Postgres | None
    seed: int
    scale: float
    met: bool = True

    def new_database(self) -> str:
        return self.postgres.new_database() if self.postgres else f"sqlite:///{self.folder}/{uuid.uuid4().hex}.sqlite"

    def scaled(self, count: int) -> int:
        return max(2, round(count * self.scale))

    def show(self, what: str, figure: str, target: str = "", met: bool = True) -> None:
        verdict = f"{'met' if met else 'MISSED'}: {target}" if target else ""
        print(f"  {what:<52}{figure:>16}   {verdict}".rstrip(), flush=True)
        self.met &= met
