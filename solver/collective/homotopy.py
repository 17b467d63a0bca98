"""The distribution q that minimises an agent's homotopy function J(q) = sum(c q) - T S(q)."""

from collections.abc import Callable

import numpy as np

from solver.arrays import Floats

Minimiser = Callable[[Floats, float], Floats]
"""From costs, a row for each agent, and the temperature, to probabilities of the same shape."""


def closed_form(costs: Floats, temperature: float) -> Floats:
    """With the entropy S in bits, q is proportional to 2^(-c / T)."""
    weights = np.exp2((costs.min(axis=1, keepdims=True) - costs) / temperature)
    return weights / weights.sum(axis=1, keepdims=True)
