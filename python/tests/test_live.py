"""Live markets, by rounds and by an interviewer."""

import pytest

import matchcert

MARKET = matchcert.generate("independent-tiers", 8, tier_size=4, seed=3)
MATCHING = matchcert.solve(MARKET).matching


def place(side, agent, candidate):
    return getattr(MARKET, side)(agent).truth.index(candidate) + 1


def truthful(employer, applicant):
    return -place("employer", employer, applicant), -place("applicant", applicant, employer)


@pytest.mark.parametrize("policy", ["lazy", "lookahead"])
def test_forms_that_are_filled_in_lead_to_the_matching(policy):
    now, rounds = matchcert.next_round(MARKET, policy=policy), []
    while not now.done:
        rounds.append(now.interviews)
        form = now.form()
        form["rank"] = [place(row.side, row.agent, row.candidate) for row in form.itertuples()]
        now = matchcert.next_round(MARKET, form, policy=policy)
    assert now.matching == MATCHING
    run = matchcert.run_live(MARKET, truthful, policy=policy)
    assert run.rounds == rounds == matchcert.run_live(MARKET, policy=policy).rounds
    assert matchcert.verify(MARKET, run)


def test_a_no_show_is_never_matched():
    run = matchcert.run_live(MARKET, lambda *pair: None if pair == MATCHING[0] else truthful(*pair))
    assert run.no_shows == [MATCHING[0]] and MATCHING[0] not in run.matching


@pytest.mark.parametrize("failure", [OSError("no line"), KeyboardInterrupt(), (float("nan"), 1), "no"])
def test_an_interviewer_that_fails_loses_no_interview(failure):
    asked = []

    def interviewer(*pair):
        asked.append(pair)
        if len(asked) <= 5:
            return truthful(*pair)
        if isinstance(failure, BaseException):
            raise failure
        return failure

    with pytest.raises((matchcert.UnfinishedError, matchcert.Interrupted)) as raised:
        matchcert.run_live(MARKET, interviewer)
    rankings = raised.value.result if isinstance(failure, KeyboardInterrupt) else raised.value.rankings
    assert matchcert.next_round(MARKET, rankings).held == 5
    assert raised.value.__cause__ is failure or isinstance(raised.value.__cause__, matchcert.InputError)


def test_a_season_runs_on_folders_and_its_forms_keep_the_rules(tmp_path):
    rules = {"goal": "applicant-optimal", "reliability": 0.8, "budget": 20, "cap": {"applicants": 3}}
    first = matchcert.next_round(MARKET, rounds=2, caps={"e1": 1}, **rules)
    assert len(first.save_forms(tmp_path / "sent")) == 16
    form = first.form()
    form["rank"] = [place(row.side, row.agent, row.candidate) for row in form.itertuples()]
    answers = [tmp_path / "sent", form]
    with pytest.raises(matchcert.InputError, match="contradicts the goal or the rules"):
        matchcert.next_round(MARKET, answers, caps={"e1": 1}, goal="stable")
    last = matchcert.next_round(MARKET, answers, caps={"e1": 1}, rounds=1)
    assert last.held == len(first.interviews) == 20 - len(last.interviews)
    assert sum(pair.employer == "e1" for pair in first.interviews + last.interviews) == 1

    closed = matchcert.next_round(MARKET, answers, caps={"e1": 1}, close=True, why="a1")
    assert closed.closed and set(closed.provisional_matching) <= set(first.interviews)
    assert closed.expected_blocking_pairs > last.expected_blocking_pairs
    assert [len(each["candidates"]) for each in closed.explanations] == [8]


def test_a_name_that_looks_like_a_formula_comes_back_from_a_frame_and_a_workbook(tmp_path):
    market = {"employers": {"=x": [["007", "Zoë"]]}, "applicants": {"007": ["=x"], "Zoë": ["=x"]}}
    first = matchcert.next_round(market)
    form = first.form()
    assert list(form["agent"]) == ["=x", "=x", "007", "Zoë"]
    form["rank"] = [2, 1, 1, 1]
    assert matchcert.next_round(market, form).matching == [("=x", "Zoë")]
    first.save(tmp_path / "round.xlsx")
    with pytest.warns(match="no rank is filled in"):
        assert matchcert.next_round(market, tmp_path / "round.xlsx").interviews == first.interviews
