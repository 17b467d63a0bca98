"""The `solver.parameters` of a job. An absent one takes its method's default."""

from pydantic import Field

from solver.packing.model import Model


class Parameters(Model):
    m: int | None = Field(None, ge=1, le=100, description="Strategies that an agent draws in an iteration")
    n_test: int | None = Field(None, ge=1, le=100_000, description="Iterations between tests of stability")
    epsilon: float | None = Field(None, ge=0, le=1e6, description="Values this close count as the same")
    lambda_down: float | None = Field(None, gt=0, lt=1, description="How intervals shrink")
    lambda_up: float | None = Field(None, ge=0, le=10, description="How intervals widen")
    temperature: float | None = Field(None, gt=0, le=1e9, description="The first temperature")
    final_temperature: float | None = Field(None, ge=0, le=1e9, description="Cooling ends here")
    alpha_t: float | None = Field(None, ge=0, lt=1, description="The share of the temperature lost in an iteration")
    perturbation: bool | None = Field(None, description="Perturb a stable point")
    voting: bool | None = Field(None, description="Move the smallest circle to the corner that wins the vote")
    vacancy: bool | None = Field(None, description="Move the smallest circle to a vacant place")


FAST_PARAMETERS = frozenset(Parameters.model_fields)
