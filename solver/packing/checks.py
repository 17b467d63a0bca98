"""From what a user sent to a spec that can be solved."""

import secrets
from typing import Any

from pydantic import ValidationError

from solver.packing.errors import Refusal, SpecError
from solver.packing.parameters import check_parameters
from solver.packing.spec import Spec


def parse_spec(data: Any) -> Spec:
    """A checked copy of the spec, with its seed and time limit filled in. Raises SpecError."""
    try:
        spec = Spec.model_validate(data)
    except ValidationError as error:
        raise SpecError(*(Refusal(".".join(map(str, e["loc"])), e["msg"]) for e in error.errors())) from None
    check_parameters(spec)
    seed = secrets.randbits(32) if spec.solver.seed is None else spec.solver.seed
    solver = spec.solver.model_copy(update={"seed": seed, "time_limit": spec.solver.seconds})
    return spec.model_copy(update={"solver": solver})
