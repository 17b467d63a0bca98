"""Getting every kernel ready before a search's clock starts."""

import functools

import numpy as np

from solver.packing.fast.lattices import Lattice, Lattices
from solver.packing.fast.method import Fast
from solver.packing.spec import Spec


@functools.cache
def warm_kernels() -> None:
    """Compile the kernels, or load them from the cache, by taking one step on a small job."""
    job = {"objective": "min_container", "container": {"shape": "circle"}, "circles": [{"radius": 1}, {"radius": 2}]}
    method = Fast(Spec.model_validate(job), np.random.default_rng(0))
    method.opening()
    method.collective.start()
    method.collective.step()
    method.offers()
    game, rows = method.game, method.collective.point.x
    game.survey(rows)
    game.workspace.depths(rows)
    Lattices(game.workspace).count(Lattice(0.0, 0.5), rows, 1.0)
