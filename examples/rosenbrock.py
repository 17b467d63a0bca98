"""Rosenbrock's function within the unit disc. The least value is 0.045675, on the edge at (0.7864, 0.6177)."""

import pcpack


def rosenbrock(x):
    return (1 - x[0]) ** 2 + 100 * (x[1] - x[0] ** 2) ** 2


def outside_disc(x):
    return [x[0] ** 2 + x[1] ** 2 - 1]


def solve(seed=1, refine=False):
    return pcpack.minimize(rosenbrock, [(-1.5, 1.5)] * 2, inequalities=outside_disc, seed=seed, refine=refine)


if __name__ == "__main__":
    for refine in (False, True):
        result = solve(refine=refine)
        print(f"refine={refine}: f = {result.fun:.6f} at {result.x.round(4)} after {result.nfev} evaluations")
