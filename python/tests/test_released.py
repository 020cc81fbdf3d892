"""What release 80a81ea pickled opens whole."""

import dataclasses
import pickle

import pytest

import matchcert


@pytest.fixture
def saved(instances):
    return pickle.loads((instances.parent / "tests/saved/80a81ea/results.pickle").read_bytes())


def test_every_result_has_all_its_fields_and_prints(saved):
    assert len(saved) == 14
    for result in saved.values():
        assert repr(result)
        for field in dataclasses.fields(result) if dataclasses.is_dataclass(result) else ():
            assert hasattr(result, field.name), (type(result), field.name)


def test_results_keep_their_values(saved, figure_4):
    market, solution = saved["market"], saved["solution"]
    assert (market.costs, market.held) == ({("e1", "a1"): 0.25}, [("e3", "a3")])
    assert (solution.cost, solution.unique, len(solution.explanation)) == (3.25, True, 5)
    assert solution.proof.steps == "proof.pbp"
    assert matchcert.verify(market, solution).cost == matchcert.solve(market).cost == 3.25
    assert saved["lists"].tiers == [["a1", "a2"], ["a3"]]
    assert saved["verdict"].flaw.pair == ("e1", "a2")
    assert matchcert.verify(figure_4, saved["lazy"]).size == 5
    assert (len(saved["round"].interviews), len(saved["live"].rounds)) == (4, 2)
    assert saved["policy"].expected_interviews == 3.5
    assert saved["arcs"].cost == matchcert.feedback_arc_set(saved["graph"], weighted=True).cost == 1.75
    assert saved["comparison"].markets[0]["minimum"] == saved["batch"].results[0]["size"] == 4
    assert (saved["sweep"].graphs, saved["error"].file) == (5, "file")
