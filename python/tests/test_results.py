"""Each capability gives the right value, in a result that prints, pickles and becomes a frame."""

import doctest
import json
import pickle
import shutil
import subprocess
import sys
from fractions import Fraction

import pytest

import matchcert
from matchcert import InputError, MatchcertWarning


def test_the_opening_example():
    assert doctest.testmod(matchcert) == (0, 5)


def test_a_solution_and_its_reasons(figure_4):
    solution = matchcert.solve(figure_4, diligent=True, explain=True, alternatives=True)
    assert (solution.status, solution.size, solution.lower_bound, solution.unique) == ("optimal", 5, 5, True)
    assert (
        solution.forced_interviews
        == matchcert.forced_interviews(figure_4, diligent=True)
        == solution.interviews
    )
    assert solution.explanation == matchcert.explain(figure_4, solution)
    assert "5 of 9 possible interviews" in repr(solution)
    assert solution.to_frame()["matched"].sum() == 3


def test_roles_are_those_of_the_saved_sheet(tmp_path):
    market = matchcert.generate("independent-tiers", 100, tier_size=20, seed=1)
    solution = matchcert.solve(market, held=[("e1", "a1")])
    solution.save(tmp_path / "found.csv")
    saved = [line.split(",")[2] for line in (tmp_path / "found.csv").read_text().splitlines()[1:]]
    assert list(solution.to_frame()["role"]) == saved and set(saved) == {"held", "forced", "chosen"}
    assert solution.cost == len(solution.new_interviews) == solution.size - 1


def test_every_form_of_a_certificate(figure_4, tmp_path):
    solution = matchcert.solve(figure_4)
    solution.save(tmp_path / "found.json")
    forms = solution, set(solution.interviews), solution.to_frame(), json.loads(solution.to_json())
    for certificate in *forms, tmp_path / "found.json":
        assert matchcert.verify(figure_4, certificate).valid
        assert matchcert.solve(figure_4, start=certificate).size == 4
    assert matchcert.verify(figure_4, solution.interviews, diligent=True).flaw.kind == "not-diligent"
    verdict = matchcert.verify(figure_4, solution.interviews[1:])
    assert not verdict and verdict.counterexample and str(verdict).startswith("invalid: the pair")


def test_a_result_brings_its_own_terms():
    market = matchcert.generate("independent-tiers", 12, tier_size=4, seed=2)
    solution = matchcert.solve(market, goal="stable")
    assert matchcert.verify(market, solution)
    assert matchcert.verify(market, solution.interviews, goal="stable", matching=solution.matching)
    assert not matchcert.verify(market, solution.interviews)


def test_a_bound_is_decided(figure_4):
    assert matchcert.solve(figure_4, bound=3).status == "exceeds-bound"


def test_a_proof_is_of_the_exported_model(figure_4, tmp_path):
    proof = matchcert.solve(figure_4, proof=tmp_path / "p").proof
    assert matchcert.export(figure_4, format="veripb") == (tmp_path / "p.opb").read_text()
    assert "Minimize" in matchcert.export(figure_4, tmp_path / "m.lp") == (tmp_path / "m.lp").read_text()
    if not shutil.which("veripb"):
        pytest.skip("needs VeriPB")
    assert "VERIFIED BOUNDS 4 <= obj <= 4" in subprocess.check_output(proof.command, shell=True, text=True)


def test_a_checkpoint_is_of_one_market(figure_4, instances, tmp_path):
    matchcert.solve(figure_4, checkpoint=tmp_path / "search")
    assert matchcert.solve(figure_4, checkpoint=tmp_path / "search").size == 4
    with pytest.raises(InputError, match="another market"):
        matchcert.solve(instances / "figure-5.json", checkpoint=tmp_path / "search")


def test_an_optimal_policy():
    market = {
        "employers": {e: [["a1", "a2"]] for e in ("e1", "e2")},
        "applicants": {"a1": ["e1", "e2"], "a2": ["e2", "e1"]},
    }
    orders = [{"order": ["a1", "a2"], "weight": 0.9}, {"order": ["a2", "a1"], "weight": Fraction(1, 10)}]
    policy = matchcert.optimal_policy(market, distribution={"employers": {"e1": orders}}, tree=True)
    assert policy.expected_interviews == Fraction(11, 5)
    assert policy.dot.startswith("digraph") and tuple(policy.tree["interview"]) == policy.first_interview


def test_the_reduction():
    graph = matchcert.generate_graph("tournament", 7, seed=1)
    assert matchcert.solve(matchcert.reduce(graph)).size == matchcert.feedback_arc_set(graph).size + 14
    assert matchcert.sweep(3).minima[3][0] == 25


def test_a_sweep_has_the_standard_errors_that_pandas_finds(tmp_path):
    vary = {"drift": [0, 1], "tier_size": [2, 4]}
    comparison = matchcert.compare_family("drifting-tiers", sizes=[8], seeds=4, vary=vary)
    lazy = comparison.to_frame().groupby(["drift", "tier_size"])["lazy"]
    means = comparison.means_frame()
    assert list(means["lazy"]) == list(lazy.mean()) and list(means["lazy_se"]) == pytest.approx(
        list(lazy.sem())
    )
    comparison.save(tmp_path / "sweep.csv")
    assert "standard_errors" in matchcert.report(tmp_path / "sweep.csv").html


def test_a_market_that_fails_does_not_stop_a_comparison(figure_4, instances):
    with pytest.warns(MatchcertWarning, match="blank"):
        comparison = matchcert.compare({"paper": figure_4, "blank": instances / "policies/blank-3x3.json"})
    assert [(row["name"], row["minimum"]) for row in comparison.markets] == [("paper", 4)]
    assert matchcert.compare(instances / "figure-4.json").markets[0]["lazy"] == 5


def test_a_batch_resumes_and_merges(instances, tmp_path):
    inputs, results = [instances / "figure-4.json", instances / "triangle.edges"], tmp_path / "results.jsonl"
    assert list(matchcert.batch(inputs, results).to_frame()["size"]) == [4, 1]
    assert matchcert.batch(inputs, results).solved_now == 0
    assert matchcert.merge_batches([results], tmp_path / "all.jsonl").counts["optimal"] == 2


def test_a_batch_takes_columns_and_decimals(tmp_path):
    (tmp_path / "g.csv").write_text("x,y,km\na,b,0.26\nb,a,1\n")
    columns = {"graph.source": "x", "graph.target": "y", "graph.weight": "km"}
    done = matchcert.batch(
        tmp_path / "g.csv", tmp_path / "r.jsonl", weighted=True, columns=columns, decimals=1
    )
    assert done.results[0]["cost"] == 0.3


def test_results_pickle(figure_4):
    priced = figure_4.with_costs({("e1", "a1"): 0.25}).with_held([("e1", "a1"), ("e3", "a3")])
    for result in (
        priced,
        matchcert.solve(priced, explain=True),
        matchcert.verify(figure_4, []),
        matchcert.lazy_gale_shapley(figure_4, trace=True),
        matchcert.next_round(figure_4),
        matchcert.run_live(figure_4),
        matchcert.optimal_policy(figure_4, tree=True),
        matchcert.feedback_arc_set([(1, 2), (2, 1)]),
        matchcert.compare(figure_4),
    ):
        copy = pickle.loads(pickle.dumps(result))
        assert copy == result and repr(copy) == repr(result)
    assert pickle.loads(pickle.dumps(priced)).costs == {("e1", "a1"): 0.25}
    assert pickle.loads(pickle.dumps(InputError("cause", "fix", "file"))).file == "file"


@pytest.mark.parametrize(
    ("file", "shown"), [("results-v1.pickle", "size=4"), ("results-v2.pickle", "4 of 9")]
)
def test_saved_pickles_still_open(figure_4, instances, file, shown):
    solution, *others = pickle.loads((instances.parent / "tests/saved" / file).read_bytes())
    assert (solution.size, solution.cost, solution.market.held) == (4, 4.5, [("e2", "a3")])
    assert matchcert.verify(solution.market, solution) and solution.market.to_dict() == figure_4.to_dict()
    assert len(others) == 7 and all(map(repr, others))
    assert shown in repr(solution) and solution.market.description.startswith("JSON")


def test_a_result_prints_as_the_command_does(figure_4, instances):
    words = [sys.executable, "-m", "matchcert", "solve", instances / "figure-4.json", "--threads", "1"]
    printed = subprocess.check_output(words, text=True).splitlines()
    shown = repr(matchcert.solve(figure_4, threads=1)).splitlines()
    assert shown == [line for line in printed if not line.startswith("  read")]


def test_a_round_has_the_fields_of_its_json(figure_4):
    now = matchcert.next_round(
        figure_4, {"employers": {}, "applicants": {}, "withdrawn": {"employers": ["e3"]}}
    )
    fields = json.loads(now.to_json())
    assert all(hasattr(now, key) for key in fields) and now.withdrawn == fields["withdrawn"]
    assert matchcert.next_round(figure_4).samples > 0


def test_a_name_that_promises_another_format_is_refused(figure_4, tmp_path):
    solution, book = matchcert.solve(figure_4), tmp_path / "book.xlsx"
    book.write_text("precious")
    for save in (
        figure_4.save,
        solution.save,
        solution.report().save,
        lambda path: matchcert.export(figure_4, path, format="lp"),
    ):
        with pytest.raises(InputError, match="the name says a workbook"):
            save(book)
    with pytest.raises(InputError, match="the name says an LP model"):
        matchcert.export(figure_4, tmp_path / "model.lp", format="mps")
    assert book.read_text() == "precious" and list(tmp_path.iterdir()) == [book]


@pytest.mark.skipif(sys.platform == "win32", reason="needs a limit on the size of files")
def test_a_save_that_fails_leaves_the_earlier_file(figure_4, tmp_path):
    import resource

    page, file = matchcert.solve(figure_4).report(), tmp_path / "report.html"
    file.write_text("earlier")
    limits = resource.getrlimit(resource.RLIMIT_FSIZE)
    resource.setrlimit(resource.RLIMIT_FSIZE, (100, limits[1]))
    try:
        with pytest.raises(OSError, match="too large"):
            page.save(file)
    finally:
        resource.setrlimit(resource.RLIMIT_FSIZE, limits)
    assert file.read_text() == "earlier" and list(tmp_path.iterdir()) == [file]
    with pytest.raises(FileNotFoundError):
        page.save(tmp_path / "nowhere" / "report.html")


def test_a_notebook_gets_the_report_with_names_as_text():
    name = '"></iframe><script>\x1b'
    market = {"employers": {"lab": {"truth": [name, "bo"]}}, "applicants": {name: ["lab"], "bo": ["lab"]}}
    for result in matchcert.solve(market), matchcert.lazy_gale_shapley(market), matchcert.run_live(market):
        shown = result._repr_html_()
        assert shown.count("<") == 2 and "Who meets whom" in shown
        assert "\x1b" not in repr(result)
    with pytest.raises(InputError, match="could block"):
        matchcert.report(market, [])


def test_a_search_tells_its_phases_only_when_asked(figure_4):
    assert matchcert.solve(figure_4).stats is None
    for found in (
        matchcert.solve(figure_4, stats=True),
        matchcert.feedback_arc_set([(1, 2), (2, 1)], stats=True),
    ):
        assert "presolve" in [phase["name"] for phase in found.stats["phases"]]


def test_a_start_for_another_solver_reads_back_as_its_certificate(figure_4, tmp_path):
    matchcert.export(figure_4, tmp_path / "start.sol", format="lp", start=matchcert.solve(figure_4))
    assert matchcert.verify(figure_4, tmp_path / "start.sol").size == 4
