"""The ten-bar cantilever truss: choose a stock section for each bar, for the least weight.

Units are inches, pounds and kips. No stress may pass 25 ksi, and no joint may move more than 2 in along either axis.
"""

import numpy as np

import pcpack

SECTIONS = [
    *(1.62, 1.80, 1.99, 2.13, 2.38, 2.62, 2.63, 2.88, 2.93, 3.09, 3.13, 3.38, 3.47, 3.55),
    *(3.63, 3.84, 3.87, 3.88, 4.18, 4.22, 4.49, 4.59, 4.80, 4.97, 5.12, 5.74, 7.22, 7.97),
    *(11.5, 13.5, 13.9, 14.2, 15.5, 16.0, 16.9, 18.8, 19.9, 22.0, 22.9, 26.5, 30.0, 33.5),
]
MODULUS, DENSITY, MOST_STRESS, MOST_MOVEMENT = 1e4, 0.1, 25.0, 2.0
JOINTS = 360.0 * np.array([(2, 1), (2, 0), (1, 1), (1, 0), (0, 1), (0, 0)])  # The last two are on the wall.
BARS = np.array([(4, 2), (2, 0), (5, 3), (3, 1), (2, 3), (0, 1), (4, 3), (5, 2), (2, 1), (3, 0)])
LOADS = np.array([0, 0, 0, -100.0, 0, 0, 0, -100.0])

SPANS = JOINTS[BARS[:, 1]] - JOINTS[BARS[:, 0]]
LENGTHS = np.linalg.norm(SPANS, axis=1)
ENDS = np.eye(6)[BARS[:, 1], :4] - np.eye(6)[BARS[:, 0], :4]
STRETCH = (ENDS[:, :, None] * (SPANS / LENGTHS[:, None])[:, None]).reshape(10, 8)  # From movements to elongations.


def weight(areas):
    return DENSITY * areas @ LENGTHS


def overloads(areas):
    stiffness = STRETCH.T @ (STRETCH * (MODULUS * areas / LENGTHS)[:, None])
    movements = np.linalg.solve(stiffness, LOADS)
    stresses = MODULUS * (STRETCH @ movements) / LENGTHS
    return np.concatenate([np.abs(stresses) / MOST_STRESS - 1, np.abs(movements) / MOST_MOVEMENT - 1])


def solve(seed=1):
    sections = [pcpack.Choice(SECTIONS)] * len(BARS)
    return pcpack.minimize(weight, sections, inequalities=overloads, seed=seed, max_evaluations=50_000)


if __name__ == "__main__":
    result = solve()
    print(f"{result.fun:.2f} lb with sections {result.x.tolist()}")
    print("sensitivity of each bar:", result.sensitivity.round(2).tolist())
