"""The packing benchmark's scoring, on runs that are made up or tiny."""

import json
from dataclasses import replace

import pytest

import pcpack
from benchmarks.packing import families, peers
from benchmarks.packing.output import Folder
from benchmarks.packing.plan import FAMILIES, Plan
from benchmarks.packing.runs import OURS, Run, run
from benchmarks.packing.targets import rows


def made_up(family, n, trace, solver=OURS, record=1.0, limit=60):
    return Run(family, f"{family}-{n}", n, 1, record, solver, 1, limit, limit, trace)


def test_a_match_counts_only_within_its_time():
    runs = [made_up("cci", 10, [(1, 0.9), (11, 1 - 9e-7)]), made_up("cci", 200, [(1, 0.99)])]
    assert [row.met for row in rows(runs)] == [False, True, False]
    assert [row.met for row in rows([made_up("cci", 10, [(1, 1 - 2e-6)])])] == [False, False, None]
    assert {row.met for row in rows([made_up("cci", 10, [(1, 1)], record=None)])} == {None}


@pytest.mark.parametrize(("seconds", "met"), [(0.09, True), (0.11, False)])
def test_the_speedup_is_against_the_better_peer(seconds, met):
    rivals = [made_up("speedup", 26, [(5, value)], name, limit=30) for name, value in (("slsqp", 0.8), ("ipopt", 0.9))]
    [row] = rows([*rivals, made_up("speedup", 26, [(0.01, 0.85), (seconds, 0.9)])])
    assert row.met == met


def test_every_task_has_a_name_of_its_own():
    names = [task.name for family in FAMILIES for task in Plan("quick", None, 0.1).tasks(family)]
    assert len(names) == len(set(names)) > 30


def test_a_peers_layout_is_scored_once_it_is_valid():
    [instance] = families.instances("csqv", sizes=[2])
    assert peers.multistart(instance, "slsqp", 1e-9).value == pytest.approx(2 - 2**0.5, rel=1e-8)


def test_a_layout_that_beats_its_record_is_saved(tmp_path):
    instance = replace(families.instances("ccin", sizes=[3])[0], record=5.1)
    plan = Plan("full", tmp_path, 1.0)
    Folder(tmp_path, plan).add("one", [run(instance, 60, cores=1, max_iterations=20, target=None)])
    assert "met" in Folder(tmp_path, plan).write_report()
    assert "beat a dated copy" in (tmp_path / "report.md").read_text()
    result, spec = (json.loads(path.read_text()) for path in sorted((tmp_path / "beats").iterdir()))
    assert pcpack.verify(spec, result).valid
    assert Folder(tmp_path, replace(plan, mode="quick")).done == {}
