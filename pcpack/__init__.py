"""Circle packing by Probability Collectives. Each name is loaded on first use."""

from importlib import import_module
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from service.client import Client as Client
    from service.client import Job as Job
    from service.client import ServiceError as ServiceError
    from solver.general.minimize import minimize as minimize
    from solver.general.nash import check_nash as check_nash
    from solver.general.variables import Choice as Choice
    from solver.general.variables import Integer as Integer
    from solver.packing.classic.nash import check_packing_nash as check_packing_nash
    from solver.packing.errors import NoLayoutError as NoLayoutError
    from solver.packing.errors import SpecError as SpecError
    from solver.packing.pack import pack as pack
    from solver.packing.result import Result as Result
    from solver.packing.spec import Spec as Spec
    from solver.packing.verify import Verdict as Verdict
    from solver.packing.verify import verify as verify

_HOMES = {
    "Choice": "solver.general.variables",
    "Client": "service.client",
    "Integer": "solver.general.variables",
    "Job": "service.client",
    "NoLayoutError": "solver.packing.errors",
    "Result": "solver.packing.result",
    "ServiceError": "service.client",
    "Spec": "solver.packing.spec",
    "SpecError": "solver.packing.errors",
    "Verdict": "solver.packing.verify",
    "check_nash": "solver.general.nash",
    "check_packing_nash": "solver.packing.classic.nash",
    "minimize": "solver.general.minimize",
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
