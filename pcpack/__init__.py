"""Circle packing by Probability Collectives. Each name is loaded on first use."""

from importlib import import_module
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from service.client import Client as Client
    from service.client import Job as Job
    from service.client import ServiceError as ServiceError
    from solver.packing.errors import NoLayoutError as NoLayoutError
    from solver.packing.errors import SpecError as SpecError
    from solver.packing.pack import pack as pack
    from solver.packing.result import Result as Result
    from solver.packing.spec import Spec as Spec
    from solver.packing.verify import Verdict as Verdict
    from solver.packing.verify import verify as verify

_HOMES = {
    "Client": "service.client",
    "Job": "service.client",
    "NoLayoutError": "solver.packing.errors",
    "Result": "solver.packing.result",
    "ServiceError": "service.client",
    "Spec": "solver.packing.spec",
    "SpecError": "solver.packing.errors",
    "Verdict": "solver.packing.verify",
    "pack": "solver.packing.pack",
    "verify": "solver.packing.verify",
}
__all__ = list(_HOMES)


def __getattr__(name: str) -> Any:
    if name not in _HOMES:
        raise AttributeError(f"module 'pcpack' has no attribute {name!r}")
    return getattr(import_module(_HOMES[name]), name)


def __dir__() -> list[str]:
    return sorted(_HOMES)
