"""Each kind of object gives the market that its file gives, or is refused."""

import io
import json
from decimal import Decimal
from fractions import Fraction

import numpy
import pandas
import pytest

import matchcert
from matchcert import InputError, Market, MatchcertWarning


def test_a_dict_a_path_and_bytes_are_one_market(instances, figure_4):
    path = instances / "figure-4.json"
    for source in json.loads(path.read_text()), str(path), path.read_bytes(), io.StringIO(path.read_text()):
        assert Market(source) == figure_4
    assert figure_4 != Market(instances / "figure-5.json")
    assert (figure_4.employers, figure_4.possible) == (["e1", "e2", "e3"], 9)


def test_names_survive_a_frame():
    names = ["=1+1", "Zoë, Jr.", 'a "b"', "007", "two words"]
    lab = {"capacity": 2, "tiers": [names[:3], names[3:]], "truth": [*names[2::-1], *names[3:]]}
    market = Market({"employers": {"Lab": lab, "Shut": []}, "applicants": {name: ["Lab"] for name in names}})
    assert Market(market.to_frame()) == market
    assert market.employer("Lab") == matchcert.Lists(lab["tiers"], [], lab["truth"], 2)


def test_frames_of_choices(instances):
    files = [instances / "formats" / name for name in ("students.csv", "projects.csv")]
    expected = Market(files[0], employer_choices=files[1], coarsen=2)
    students, projects = map(pandas.read_csv, files)
    assert Market(students, employer_choices=projects, coarsen=2) == expected
    assert (
        Market(students.set_index("Name"), employer_choices=projects.set_index("Project"), coarsen=2)
        == expected
    )


def test_a_frame_of_ids_with_gaps():
    residents = pandas.DataFrame({"id": [101, 102], "choice 1": [7, 8], "choice 2": [8, None]})
    hospitals = pandas.DataFrame({"id": [7, 8], "preferences": [[101], [102, 101]]})
    expected = Market(({101: [7, 8], 102: [8]}, {7: [101], 8: [102, 101]}, {7: 1, 8: 1}))
    assert Market(residents, employer_choices=hospitals) == expected


def test_matrices_as_frames_and_as_arrays(instances):
    files = [instances / "formats" / f"{side}-scores.csv" for side in ("applicant", "employer")]
    options = {"unacceptable": 0, "score_step": {"employers": 0.1, "applicants": 0.05}}
    expected = Market(files[0], employer_scores=files[1], capacities={"Lab": 2, "Café": 1}, **options)
    plain, indexed = ([pandas.read_csv(file, index_col=column) for file in files] for column in (None, 0))
    names = {"applicants": indexed[0].index, "employers": indexed[0].columns}
    for (applicants, employers), given in [
        (plain, {}),
        ((indexed[0], indexed[1].iloc[::-1, ::-1]), {}),
        ([table.to_numpy(dtype="float32") for table in indexed], names),
    ]:
        assert (
            Market(applicants, employer_scores=employers, capacities=[2, 1], **options, **given) == expected
        )


def test_a_matrix_without_labels_is_counted_from_zero():
    market = Market(numpy.array([[2, 1], [1, numpy.nan], [1, 2]]), employer_ranks=[[3, 1], [1, None], [2, 2]])
    assert (market.applicant("a0").truth, market.applicant("a1").truth) == (["e1", "e0"], ["e0"])
    assert market.employer("e0").truth == ["a1", "a2", "a0"]


def test_costs_are_exact_in_every_form(figure_4):
    rows = pandas.DataFrame({"employer": ["e1", "e2"], "applicant": ["a1", "a1"], "cost": [0.1, 0.2]})
    for costs in (
        {("e1", "a1"): 0.1, ("e2", "a1"): Decimal("0.2")},
        {("e1", "a1"): Fraction(1, 10), ("e2", "a1"): numpy.float32(0.2)},
        rows,
        rows.set_index(["employer", "applicant"]),
        rows.set_index(["employer", "applicant"])["cost"],
    ):
        assert matchcert.solve(figure_4, costs=costs).cost == 2.3


def test_costs_are_rounded_only_when_asked(figure_4):
    rows = pandas.DataFrame({"firm": ["e1"], "person": ["a1"], "km": [2 / 3]})
    with pytest.raises(InputError, match="too many digits"):
        figure_4.with_costs({("e1", "a1"): 2 / 3})
    columns = {"employer": "firm", "applicant": "person", "cost": "km"}
    for market in (
        figure_4.with_costs({("e1", "a1"): 2 / 3}, decimals=1),
        figure_4.with_costs(rows, columns=columns, decimals=1),
    ):
        assert market.costs == {("e1", "a1"): 0.7}


def test_stated_columns_are_followed_and_shown():
    people = pandas.DataFrame({"who": ["Ann", "Bo"], "x": ["Lab", "Shop"], "y": ["Shop", "Lab"]})
    firms = {"Lab": ["Ann", "Bo"], "Shop": ["Ann", "Bo"]}
    for columns in {"applicants.choices": ["y", "x"]}, ["applicants.worst-first=B:C"]:
        market = Market(people, employer_choices=firms, columns=columns)
        assert market.applicant("Ann").truth == ["Shop", "Lab"]
        assert "--column" in market.layouts[0] and market.examples[0] == "Ann: Shop first, Lab last"


def test_cells_keep_their_types():
    firms = ["Lab, Inc.", "O'Hara", "[Shop]"]
    people = pandas.DataFrame(
        {
            "timestamp": pandas.to_datetime(["2026-01-05 09:30"] * 3),
            "name": ["Ann", "Bo", "Cy"],
            "preferences": [list(numpy.array(firms)), (firms[0],), [firms[1:], firms[0]]],
        }
    )
    market = Market(people, employer_choices={firm: ["Ann", "Bo", "Cy"] for firm in firms})
    tiers = [market.applicant(name).tiers for name in people["name"]]
    assert tiers == [[[firm] for firm in firms], [firms[:1]], [firms[1:], firms[:1]]]


NUMBERED = pandas.DataFrame([[0.1, 0.2], [0.4, 0.3]])
ONE_EMPLOYER = {"applicants": {"a": ["e"], "b": ["e"]}}


@pytest.mark.parametrize(
    ("source", "options", "said"),
    [
        ({"employers": {"e": {"a", "b"}}, **ONE_EMPLOYER}, {}, "a set has no order"),
        ({"employers": {"e": ["a", "c"]}, **ONE_EMPLOYER}, {}, '"c"'),
        ({"employers": {1: [], "1": []}, "applicants": {}}, {}, '"1"'),
        ({"employers": {True: []}, "applicants": {}}, {}, "True is no name"),
        ({"employers": {"e": [object()]}, "applicants": {}}, {}, "is no name"),
        ({"employers": {"e": {"capacity": float("nan")}}, "applicants": {}}, {}, "<market>"),
        ("nowhere.json", {}, "nowhere.json"),
        ('{"employers": {}}', {}, "taken for a path"),
        (42, {}, "of the type int"),
        (numpy.ones((3, 2)), {"employer_scores": numpy.ones((2, 3))}, "3 rows of 2"),
        (numpy.ones(3), {"employer_scores": numpy.ones(3)}, "no matrix"),
        (
            pandas.DataFrame({"id": [1], "Lab": [0.5]}),
            {"employer_scores": [[1]]},
            "may hold the applicants' ids",
        ),
        (NUMBERED.to_dict(), {"employer_scores": NUMBERED.to_dict()}, "which keys are the rows"),
        (NUMBERED[::-1], {"employer_scores": NUMBERED}, "by number or by position"),
        (NUMBERED.to_numpy(), {"employer_scores": NUMBERED[[1, 0]]}, "by number or by position"),
        (pandas.DataFrame({"name": ["a"], "list": [{"e": 1}]}), {}, "column 'list': it is not clear what"),
        (pandas.DataFrame({"name": ["a"], "list": [{"e", "f"}]}), {}, "a set has no order"),
        ([[1]], {"employer_scores": [[1]], "capacities": [1, 2]}, "whose they are"),
        ([[1]], {"employer_scores": [[1]], "score_step": {"firms": 1}}, "names no side"),
    ],
)
def test_what_could_be_misread_is_refused(source, options, said):
    with pytest.raises(InputError, match=said):
        Market(source, **options)


def test_an_error_has_its_parts_and_names_keywords():
    with pytest.raises(ValueError, match="--truth-seed is the keyword `truth_seed` of Market") as raised:
        matchcert.solve({"employers": {"e": [["a", "b"]]}, **ONE_EMPLOYER})
    assert raised.value.place == 'employer "e"'
    with pytest.raises(InputError, match='"plan --goal b"'):
        Market({"employers": {"e": ["plan --goal b"]}, **ONE_EMPLOYER})


def test_a_warning_points_at_the_caller():
    rows = b"side,agent,candidate,tier,notes\nemployer,Lab,Ann,1,\napplicant,Ann,Lab,1,keen\n"
    with pytest.warns(MatchcertWarning, match='"notes" is ignored') as caught:
        matchcert.solve(rows)
    assert caught[0].filename == __file__
