import math
from concurrent.futures import ThreadPoolExecutor

import numpy as np
import pytest
from scipy.optimize import OptimizeResult

from pcpack import Choice, Integer, check_nash, minimize

BOX = [(-5, 5)] * 3
pytestmark = pytest.mark.filterwarnings("error::RuntimeWarning")


def bowl(x):
    return ((x - 1) ** 2).sum(axis=0)


def brittle_bowl(x):
    if x[0] < 0:
        raise ArithmeticError
    return bowl(x)


def below_plane(x):
    return [x[0] + x[1] - 1]


class Watched:
    def __init__(self, function):
        self.function, self.seen = function, []

    def __call__(self, x):
        self.seen.append(x.copy())
        return self.function(x)


def test_it_stops_by_itself_at_the_minimum():
    result = minimize(bowl, BOX, seed=0)
    assert isinstance(result, OptimizeResult) and result.success and not result.noisy
    assert result.x == pytest.approx([1, 1, 1], abs=1e-5) and result.fun == bowl(result.x)
    assert "same best" in result.message


@pytest.mark.parametrize("refine", [False, True])
@pytest.mark.parametrize(("length", "worth"), [(1e-9, 1e-12), (1e9, 1e12)])
def test_units_do_not_matter(length, worth, refine):
    result = minimize(lambda x: worth * bowl(x / length), np.array(BOX) * length, None, None, 0, 3000, refine)
    assert result.x / length == pytest.approx([1, 1, 1], abs=1e-4)


@pytest.mark.parametrize("refine", [False, True])
def test_kinds_of_variable_mix(refine):
    prices = {"oak": 3, ("steel", 304): 1, None: 2}

    def cost(x):
        assert [type(value) for value in x[:2]] == [float, int]
        return (x[0] - x[1] / 10) ** 2 + abs(x[1] - 7) + prices[x[2]] + abs(x[3] - 2.4)

    variables = [(0, 1), Integer(-20, 20), Choice(prices), Choice([8, 0.5, 2.5])]
    result = minimize(cost, variables, seed=0, max_evaluations=3000, refine=refine)
    assert result.x.tolist() == [pytest.approx(0.7, abs=1e-4), 7, ("steel", 304), 2.5]
    assert result.nfail == 0


@pytest.mark.parametrize("seed", range(4))
def test_refine_takes_a_discrete_step_that_only_the_repair_makes_feasible(seed):
    variables, strong_enough = [(0.5, 3), Integer(1, 12)], lambda x: 25 - x[1] * x[0] ** 2
    result = minimize(lambda x: x[1] * (x[0] ** 2 + 1), variables, strong_enough, None, seed, 3000, refine=True)
    assert (result.x[1], result.fun) == (3, pytest.approx(28))


def test_whole_numbers_come_as_integers_and_reach_both_ends():
    result = minimize(lambda x: x[0] - x[1], [Integer(-3, 9), Choice([4, 40, 2])], seed=0, max_evaluations=300)
    assert result.x.dtype == np.int64 and result.x.tolist() == [-3, 40]


@pytest.mark.parametrize("vectorized", [False, True])
@pytest.mark.parametrize(
    ("cost", "least"),
    [
        (lambda x: x[0] * x[1] ** 3, 1e12),
        (lambda x: np.sum(x**4, axis=0), 2e12),
        (lambda x: np.prod(x * x, axis=0), 1e12),
    ],
)
def test_integers_do_not_wrap_around(cost, least, vectorized):
    result = minimize(cost, [Integer(1000, 200_000)] * 2, seed=1, max_evaluations=2000, vectorized=vectorized)
    assert (result.x.tolist(), result.fun, cost(result.x)) == ([1000, 1000], least, least)


def test_an_integer_beyond_any_float_has_no_value():
    result = minimize(lambda x: 10 ** x[0], [Integer(0, 600)], seed=1, max_evaluations=500)
    assert result.fun == 1 and result.nfail > 0


def tabled(x):
    row, _, column = x
    return np.array([[5, 4], [3, 1], [2, 6]])[row, column] + np.sum(np.sin(x) ** 2, axis=0) / 10 + 0 * x[1:][1]


@pytest.mark.parametrize("options", [{}, {"vectorized": True}, {"workers": 2}, {"refine": True}])
def test_whole_variables_index_beside_continuous_ones(options):
    result = minimize(tabled, [Integer(0, 2), (-1, 1), Choice([0, 1])], seed=1, max_evaluations=1000, **options)
    assert (result.x.tolist(), result.nfail) == ([1, pytest.approx(0, abs=0.01), 1], 0)
    assert [type(value) for value in result.x.copy().tolist()] == [int, float, int]
    assert tabled(result.x) == pytest.approx(result.fun)
    assert check_nash(tabled, result.x, [range(3), [0.5], range(2)])
    assert not check_nash(tabled, [0, 0.0, 1], [range(3), [0.5], range(2)])


def test_a_vector_of_integers_indexes_as_a_whole():
    costs = np.array([3.0, 1.0, 2.0])
    result = minimize(lambda x: costs[x].sum() + costs[x[1:] - 1].sum(), [Integer(1, 2)] * 2, seed=1)
    assert (result.x.tolist(), result.fun) == ([1, 2], 4)


@pytest.mark.parametrize("refine", [False, True])
def test_inequalities_are_met_exactly_and_bounds_are_never_passed(refine):
    objective = Watched(bowl)
    result = minimize(objective, [(-5, 5), (-5, 5), (-5, 0)], below_plane, seed=0, max_evaluations=8000, refine=refine)
    assert below_plane(result.x)[0] <= 0
    assert result.fun == pytest.approx(1.5, abs=1e-8 if refine else 1e-3)
    assert np.abs(objective.seen).max() <= 5 and max(x[2] for x in objective.seen) <= 0


@pytest.mark.parametrize(("given", "tolerance"), [({}, 1e-4), ({"equality_tolerance": 0.1}, 0.1)])
def test_an_equality_holds_to_its_tolerance(given, tolerance):
    result = minimize(bowl, BOX, None, below_plane, 0, 1000, True, **given)
    assert result.success and below_plane(result.x)[0] == pytest.approx(tolerance, rel=1e-4)


@pytest.mark.parametrize(
    ("equalities", "least"),
    [(lambda x: [x.sum() - 1, x[0] - x[1] - 0.5], 4 / 3 + 1 / 8), (lambda x: x @ x - 1, (3**0.5 - 1) ** 2)],
)
def test_equalities_are_followed_without_refine(equalities, least):
    result = minimize(bowl, BOX, equalities=equalities, seed=0, max_evaluations=20_000)
    assert result.success and np.abs(equalities(result.x)).max() <= 1e-4
    assert result.fun == pytest.approx(least, abs=1e-3)


@pytest.mark.parametrize("refine", [False, True])
def test_with_no_feasible_point_it_returns_the_nearest_and_no_success(refine):
    result = minimize(bowl, BOX, lambda x: 6 - x[0], seed=0, max_evaluations=2000, refine=refine)
    assert not result.success and "no feasible point" in result.message
    assert result.violation == pytest.approx(1, abs=1e-3)


@pytest.mark.parametrize("mode", [{}, {"refine": True}, {"noisy": True}])
def test_every_call_is_counted_and_the_budget_is_never_exceeded(mode):
    for budget in [*range(1, 40), *range(140, 165), 1000]:
        objective, constraint = Watched(bowl), Watched(below_plane)
        result = minimize(objective, BOX, constraint, seed=budget, max_evaluations=budget, **mode)
        assert len(objective.seen) == len(constraint.seen) == result.nfev <= budget
        assert len(result.distributions) == 3


@pytest.mark.parametrize("noisy", [None, True])
@pytest.mark.parametrize("seed", range(3))
def test_under_noise_the_value_is_a_fair_mean(noisy, seed):
    rng = np.random.default_rng(seed)
    result = minimize(lambda x: bowl(x) + rng.normal(), BOX, seed=seed, max_evaluations=6000, noisy=noisy)
    assert result.noisy and bowl(result.x) < 0.5
    assert result.fun == pytest.approx(bowl(result.x), abs=0.3)  # The luckiest sample is about 3.5 too low.


@pytest.mark.parametrize("refine", [False, True])
def test_one_lucky_sample_is_not_kept(refine):
    objective = Watched(lambda x: -1000 if len(objective.seen) == 30 else bowl(x))
    result = minimize(objective, BOX, seed=0, max_evaluations=4000, refine=refine)
    assert 0 <= result.fun < 0.01 and bowl(result.x) < 0.01


@pytest.mark.parametrize("refine", [False, True])
@pytest.mark.parametrize(
    ("function", "constraint"),
    [
        (brittle_bowl, None),
        (lambda x: math.nan if x[0] < 0 else bowl(x), None),
        (lambda x: -math.inf if x[0] < 0 else bowl(x), None),
        (bowl, lambda x: [math.nan if x[0] < 0 else -1]),
        (bowl, lambda x: [-math.sqrt(x[0])]),
    ],
)
def test_points_without_a_value_lose_and_are_counted(function, constraint, refine):
    objective = Watched(function)
    result = minimize(objective, BOX, constraint, seed=3, max_evaluations=2000, refine=refine)
    assert result.fun == pytest.approx(0, abs=1e-6)
    assert result.nfail == sum(x[0] < 0 for x in objective.seen) > 0


@pytest.mark.parametrize("mode", [{}, {"refine": True}, {"noisy": True}, {"workers": 2}, {"callback": bool}])
def test_an_objective_that_fails_everywhere_raises_its_own_error(mode):
    with pytest.raises(ArithmeticError):
        minimize(brittle_bowl, [(-2, -1)], seed=0, max_evaluations=100, **mode)


def test_an_objective_that_is_nan_everywhere_says_so():
    with pytest.raises(ValueError, match="NaN"):
        minimize(lambda x: math.nan, BOX, seed=0)


@pytest.mark.parametrize("refine", [False, True])
def test_a_failed_agent_stops_and_the_rest_carry_on(refine):
    objective, counts = Watched(bowl), []
    result = minimize(
        objective, BOX, None, None, 0, 4000, refine, fail_at={1: 2}, callback=lambda so_far: counts.append(so_far.nfev)
    )
    assert len({x[1] for x in objective.seen[: counts[1]]}) > 1
    assert len({x[1] for x in objective.seen[counts[1] : counts[-1]]}) == 1
    assert result.x[[0, 2]] == pytest.approx([1, 1], abs=1e-4)
    assert result.failed_agents == [1] and result.distributions[1].probabilities.tolist() == [1]


def test_the_run_ends_when_no_agent_can_move():
    result = minimize(bowl, [(2, 2), Integer(3, 3), (0, 1)], seed=0, fail_at={2: 1})
    assert (result.nit, result.x[0], result.x[1]) == (1, 2, 3) and "no agent" in result.message


def test_a_variable_that_matters_has_a_peaked_distribution():
    result = minimize(lambda x: 10 * (x[0] - 1) ** 2 + (x[1] - 1) ** 2, BOX, seed=0, max_evaluations=2000)
    assert result.sensitivity[0] > result.sensitivity[1] > result.sensitivity[2] == pytest.approx(0, abs=1e-12)
    first = result.distributions[0]
    assert first.probabilities.sum() == pytest.approx(1)
    assert first.strategies[first.probabilities.argmax()] == result.x[0]


def stop_by_raising(so_far):
    if so_far.nit == 3:
        raise StopIteration


@pytest.mark.parametrize("callback", [lambda so_far: so_far.nit == 3, stop_by_raising])
def test_a_callback_stops_the_run(callback):
    result = minimize(bowl, BOX, seed=0, callback=callback)
    assert result.nit == 3 and "callback" in result.message and result.nfev < 60
    assert [len(distribution.strategies) for distribution in result.distributions] == [5, 5, 5]


@pytest.mark.parametrize("refine", [False, True])
def test_workers_give_the_same_result_as_one(refine):
    def outcome(function=brittle_bowl, **how):
        result = minimize(function, BOX, below_plane, seed=3, max_evaluations=400, refine=refine, **how)
        return result.x.tolist(), result.fun, result.nfev, result.nfail, result.sensitivity.tolist()

    with ThreadPoolExecutor(2) as threads:
        assert outcome() == outcome(workers=2) == outcome(workers=threads.map)
    assert outcome() == outcome(lambda x: np.where(x[0] < 0, np.nan, bowl(x)), vectorized=True)


def test_a_function_may_change_its_argument():
    def spoiling(x):
        x -= 1
        return x @ x

    result = minimize(spoiling, BOX, below_plane, seed=0, max_evaluations=500, refine=True)
    assert result.x == pytest.approx([0.5, 0.5, 1], abs=1e-4)


def test_m_and_the_interval_factors_adapt_only_when_asked():
    def values(**options):
        seen = []
        result = minimize(
            bowl, BOX, None, None, 0, 20_000, options=options, callback=lambda r: seen.append(r.parameters)
        )
        assert result.fun < 1e-10
        return [len({parameters[name] for parameters in seen}) for name in ("m", "lambda_down", "lambda_up")]

    assert values() == [1, 1, 1]
    assert min(values(adaptive=True)) > 1


def test_comparing_by_violation_finds_a_small_region_that_the_count_misses():
    def found(by_violation):
        options = {"by_violation": by_violation}
        return minimize(np.sum, BOX, lambda x: bowl(x) - 1e-6, seed=0, max_evaluations=2000, options=options).success

    assert (found(True), found(False)) == (True, False)


def test_refine_leaves_a_local_minimum():
    def rastrigin(x):
        return (x**2 + 10 - 10 * np.cos(2 * np.pi * x)).sum()

    assert (
        minimize(rastrigin, BOX, seed=0, max_evaluations=20_000, refine=True, callback=lambda r: r.fun < 1e-6).fun
        < 1e-6
    )


def test_the_result_is_an_equilibrium_and_another_point_is_not():
    result = minimize(bowl, BOX, below_plane, seed=0, max_evaluations=1000, refine=True)
    strategies = [distribution.strategies for distribution in result.distributions]
    assert check_nash(bowl, result.x, strategies, below_plane)
    verdict = check_nash(bowl, [0, 0, 1], [[0.5, 1.5], [-1], [1]], below_plane)
    assert not verdict
    assert [(switch.agent, switch.strategy, switch.gain) for switch in verdict.deviations] == [(0, 0.5, 0.75)]


@pytest.mark.parametrize(
    ("given", "named"),
    [
        ({"variables": []}, "variables"),
        ({"variables": [(0, 1), (1, 0)]}, r"variables\[1\]"),
        ({"variables": [(0, math.inf)]}, r"variables\[0\]"),
        ({"variables": [(0, None)]}, r"variables\[0\]"),
        ({"variables": (0, 1)}, r"variables\[0\]"),
        ({"objective": 3}, "objective"),
        ({"objective": lambda x: x}, "objective must return one number"),
        ({"objective": lambda x: None}, "objective must return numbers"),
        ({"inequalities": [below_plane]}, "inequalities"),
        ({"inequalities": lambda x: x[x > 0]}, "as many numbers"),
        ({"inequalities": lambda x: x[0] <= 1}, "inequalities must return numbers"),
        ({"max_evaluations": 0}, "max_evaluations"),
        ({"workers": 0}, "workers"),
        ({"workers": 2, "vectorized": True}, "workers"),
        ({"noisy": True, "refine": True}, "refine"),
        ({"equality_tolerance": -1}, "equality_tolerance"),
        ({"fail_at": {3: 1}}, "fail_at"),
        ({"options": {"mm": 1}}, "mm"),
        ({"options": {"m": 0}}, "'m'"),
    ],
)
def test_bad_input_is_named(given, named):
    with pytest.raises((ValueError, TypeError), match=named):
        minimize(**({"objective": bowl, "variables": BOX, "seed": 0} | given))


@pytest.mark.parametrize("make", [lambda: Integer(2, 1), lambda: Integer(0, 1.5), lambda: Choice([])])
def test_a_bad_variable_is_refused(make):
    with pytest.raises(ValueError, match="needs"):
        make()
