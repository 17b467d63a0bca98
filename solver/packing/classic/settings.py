"""The parameters of `classic` with their defaults filled in, and the jobs that it refuses."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import Self

from solver.packing.errors import Refusal
from solver.packing.parameters import Parameters, cooling_refusals
from solver.packing.spec import FREE_RADII, Spec

DEPARTURES = (
    "rank_by_rule",
    "normalise_costs",
    "play_favourites",
    "stay_put",
    "adapt_intervals",
    "make_room",
    "perturb_radii_only",
    "restart",
    "start_small",
)
LITERAL = {**dict.fromkeys(DEPARTURES, False), "minimiser": "bfgs", "vacancy": False}
MAX_WORK = 1_250_000
"""Distances measured in one iteration. It bounds the memory, and how long a cancel waits."""


@dataclass(frozen=True)
class Settings:
    """`Parameters` says what each field means."""

    case: int = 1
    m: int = 5
    n_test: int = 20
    epsilon: float = 1e-4
    lambda_down: float = 0.05
    lambda_up: float = 0.1
    sigma_1: tuple[float, float] = (0.001, 0.01)
    sigma_2: tuple[float, float] = (0.5, 0.7)
    gamma: float = 0.99
    sign: str = "minus"
    perturbation: bool = True
    voting: bool = True
    vacancy: bool = True
    constraints: str = "feasibility"
    minimiser: str = "closed_form"
    minimiser_tolerance: float = 1e-4
    # The paper gives no value for these.
    temperature: float = 1.0
    final_temperature: float = 1e-6
    alpha_t: float = 0.005
    minimiser_step: float = 0.5
    minimiser_iterations: int = 100
    penalty_weight: float = 100.0
    # The departures.
    rank_by_rule: bool = True
    normalise_costs: bool = True
    play_favourites: bool = True
    stay_put: bool = True
    adapt_intervals: bool = True
    make_room: bool = True
    perturb_radii_only: bool = True
    restart: bool = True
    start_small: bool = True

    @classmethod
    def of(cls, parameters: Parameters) -> Self:
        given = parameters.model_dump(exclude_none=True, exclude={"preset"})
        return cls(**(LITERAL | given if parameters.preset == "literal" else given))


def refusals(spec: Spec) -> Iterator[Refusal]:
    """Whatever `classic` cannot honour in the spec."""
    settings = Settings.of(spec.solver.parameters)
    for field, limit in _beyond_the_paper(spec, settings):
        yield Refusal(field, f"method 'classic' {limit}; use method 'fast'")
    yield from cooling_refusals(settings.temperature, settings.final_temperature)
    for name in ("sigma_1", "sigma_2"):
        low, high = getattr(settings, name)
        if low > high:
            yield Refusal(f"solver.parameters.{name}", "give the lower end first")
    if settings.adapt_intervals and settings.lambda_down >= 0.5:
        yield Refusal("solver.parameters.lambda_down", "must be below 0.5, or no interval would ever narrow")
    iterative = ("minimiser_step", "minimiser_iterations", "minimiser_tolerance")
    needs = (
        (iterative, settings.minimiser != "closed_form", "minimiser 'bfgs' or 'nearest_newton'"),
        (("penalty_weight",), settings.constraints == "penalty", "constraints 'penalty'"),
    )
    for names, met, need in needs:
        for name in names:
            if not met and getattr(spec.solver.parameters, name) is not None:
                yield Refusal(f"solver.parameters.{name}", f"has no effect without {need}; set that, or remove this")


def _beyond_the_paper(spec: Spec, settings: Settings) -> Iterator[tuple[str, str]]:
    if spec.objective not in FREE_RADII:
        yield "solver.method", f"solves only {' and '.join(FREE_RADII)}, not {spec.objective}"
        return
    if spec.container.shape not in ("square", "rectangle"):
        yield "container.shape", "packs only squares and rectangles"
    if spec.keep_out:
        yield "keep_out", "takes no keep-outs"
    if pins := [index for index, entry in enumerate(spec.circles) if entry.pinned]:
        yield f"circles[{pins[0]}]", "takes no pinned circles"
    most = int((MAX_WORK / settings.m) ** (1 / 2 if settings.play_favourites else 1 / 3) + 1e-9)
    if sum(count or 1 for count in spec.counts) > most:
        yield "circles", f"takes at most {most} circles with these parameters"
