"""The base of every model that users write."""

import difflib
from typing import Annotated, Any

from pydantic import BaseModel, ConfigDict, Field, model_validator
from pydantic_core import PydanticCustomError

Number = Annotated[float, Field(strict=True, ge=-1e100, le=1e100)]
Length = Annotated[float, Field(strict=True, gt=0, le=1e100)]
Distance = Annotated[float, Field(strict=True, ge=0, le=1e100)]


def refuse(field: str, message: str) -> PydanticCustomError:
    """The error for a validator to raise about `field`, a path below its own model."""
    return PydanticCustomError("refused", "{message}", {"field": field, "message": message})


class Model(BaseModel):
    """A null field counts as absent, and an unknown one is refused with the nearest name."""

    model_config = ConfigDict(extra="forbid", allow_inf_nan=False)

    @model_validator(mode="before")
    @classmethod
    def _known_fields(cls, data: Any) -> Any:
        if not isinstance(data, dict):
            return data
        given = {name: value for name, value in data.items() if value is not None}
        known = cls.__pydantic_fields__
        for name in given:
            if name not in known:
                near = difflib.get_close_matches(str(name)[:80].lower(), known, n=1, cutoff=0.5)
                advice = f"did you mean '{near[0]}'?" if near else f"the fields here are {', '.join(known)}"
                raise refuse(str(name)[:80], f"unknown field; {advice}")
        return given
