import numpy as np
import pytest

from examples import eight_queens, rosenbrock, ten_bar_truss


@pytest.mark.parametrize("refine", [False, True])
def test_rosenbrock(refine):
    result = rosenbrock.solve(refine=refine)
    assert result.fun == pytest.approx(0.0456748, abs=1e-6)
    assert result.x @ result.x <= 1


@pytest.mark.parametrize("seed", range(3))
def test_eight_queens(seed):
    columns, rows = eight_queens.solve(seed).x, np.arange(8)
    assert len(set(columns)) == len(set(columns + rows)) == len(set(columns - rows)) == 8


def test_ten_bar_truss():
    result = ten_bar_truss.solve()
    assert set(result.x) <= set(ten_bar_truss.SECTIONS)
    assert ten_bar_truss.overloads(result.x).max() <= 0
    assert 5490 < result.fun < 5550
