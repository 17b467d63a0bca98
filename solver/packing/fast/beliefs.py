"""What the collective has learnt about its moves. It lasts from one iteration and episode to the next."""

from bisect import bisect
from itertools import accumulate
from typing import Any

import numpy as np

from solver.arrays import Floats
from solver.packing.fast.knobs import K
from solver.packing.fast.strategies import KINDS

LEAST = 0.04
"""No agent's belief in a move falls under this, so nothing is ruled out for good."""
PRIOR = 0.4


class Beliefs:
    """Which kinds of move pay for their work, and which agents should make them."""

    def __init__(self) -> None:
        self.gain, self.cost = [1.0] * len(KINDS), [100.0] * len(KINDS)
        self.priors = [1.0] * len(KINDS)
        self.agents: Floats = np.empty((0, len(KINDS)))
        """Each agent's inclination to each kind, up to 1."""

    def meet(self, inclination: Floats, priors: list[float]) -> None:
        """Take on a new set of agents."""
        self.agents = np.repeat(np.maximum(PRIOR * inclination, LEAST / 4)[:, None], len(KINDS), axis=1)
        self.priors = priors

    def of_kinds(self) -> list[float]:
        if not K["learn"]:
            return self.priors
        rates = [
            prior * (gain / cost) ** K["pow"]
            for prior, gain, cost in zip(self.priors, self.gain, self.cost, strict=True)
        ]
        floor = K["floor"] * max(rates)
        return [prior and rate + floor for prior, rate in zip(self.priors, rates, strict=True)]

    def pick_kind(self, u: float) -> int:
        sums = list(accumulate(self.of_kinds()))
        return bisect(sums, u * sums[-1])

    def credit_kind(self, kind: int, reward: float, work: float) -> None:
        keep = 1 - K["rate"] / 10
        self.gain[kind] = keep * self.gain[kind] + reward + (1 - keep) * 0.3
        self.cost[kind] = keep * self.cost[kind] + work

    def credit_agent(self, agent: int, kind: int, paid: bool) -> None:
        if K["learn"]:
            belief = self.agents[agent, kind]
            self.agents[agent, kind] = belief + 0.5 * (1 - belief) if paid else max(belief * 0.97, min(belief, LEAST))

    def save(self) -> dict[str, Any]:
        return dict(vars(self))

    def load(self, data: dict[str, Any]) -> None:
        vars(self).update(data)
