"""Eight queens, one in each row, so that none attacks another. Each queen is an agent that chooses a column."""

from itertools import combinations

import pcpack


def attacks(columns):
    queens = combinations(enumerate(columns.tolist()), 2)
    return sum(a == b or abs(a - b) == other_row - row for (row, a), (other_row, b) in queens)


def solve(seed=1):
    return pcpack.minimize(attacks, [pcpack.Integer(0, 7)] * 8, seed=seed, callback=lambda so_far: so_far.fun == 0)


if __name__ == "__main__":
    result = solve()
    for column in result.x:
        print(" ".join("Q" if square == column else "." for square in range(8)))
    print(f"{result.fun:.0f} attacks after {result.nfev} evaluations")
