//! Live markets.

use std::cmp::Ordering;
use std::collections::HashMap;
use std::sync::Arc;
use std::sync::mpsc::RecvError;

use matchcert::formats::{Reading, read_all_rankings, read_caps};
use matchcert::summary::{self, Style};
use matchcert::{
    FallibleInterviewer, Goal, LiveOptions, Market, Pair, Rankings, Round, Unfinished, UnfinishedCause,
};
use pyo3::prelude::*;
use pyo3::types::IntoPyDict;

use crate::errors::{Outcome, unlocked};
use crate::files::{Source, written};
use crate::market::GivenMarket;
use crate::options::Keywords;
use crate::own::own_policy;
use crate::task::{Finished, Link, Task, finished};
use crate::values::{class, json, list, optional, pairs, plain, record};

/// The keywords that are given, and otherwise what the forms remember.
fn live_options(
    keywords: &Keywords,
    market: &Market,
    rankings: &Rankings,
    warnings: &mut Vec<String>,
) -> Outcome<LiveOptions> {
    let mut options = LiveOptions::remembered_by(rankings)?;
    options.goal = keywords.choice("goal")?.unwrap_or(options.goal);
    options.policy = keywords.choice("policy")?.unwrap_or_default();
    options.rounds = keywords.count("rounds")?;
    options.per_round_by_side = keywords.per_side("per_round", Keywords::count)?;
    options.revise |= keywords.flag("revise")?;
    options.reliability =
        keywords.numeric("reliability", "a number from 0 to 1")?.unwrap_or(options.reliability);
    options.budget = keywords.whole("budget")?.or(options.budget);
    options.cap = keywords.per_side("cap", Keywords::whole::<usize>)?.or(options.cap);
    options.at_least = keywords.per_side("at_least", Keywords::whole::<usize>)?.or(options.at_least);
    if let Some(caps) = keywords.input("caps")? {
        let reading = read_caps(&caps, market, &[])?;
        options.caps = reading.value;
        warnings.extend(reading.warnings);
    }
    options.change_rules = keywords.flag("change_rules")?;
    options.close = keywords.flag("close")?;
    options.why = keywords.get("why", "a name, or a list of names")?.unwrap_or_default();
    options.forecast = keywords.flag("forecast")?;
    options.seed = keywords.whole("seed")?.unwrap_or(0);
    options.threads = keywords.count("threads")?.map(usize::from);
    Ok(options)
}

#[pyfunction]
pub fn next_round(
    py: Python,
    market: GivenMarket,
    rankings: Vec<Source>,
    options: Keywords,
) -> Outcome<Task> {
    let (inputs, columns) = (Vec::from_iter(rankings.into_iter().map(|source| source.0)), options.columns()?);
    let Reading { value: rankings, mut warnings, .. } =
        unlocked(py, || Ok(read_all_rankings(&inputs, &columns)?))?;
    let mut options = live_options(&options, &market.market, &rankings, &mut warnings)?;
    Task::start(move |link| {
        options.interrupt = Some(Arc::clone(&link.interrupt));
        let round = matchcert::next_round(&market.market, &rankings, &options)?;
        warnings.extend(round.warnings.iter().cloned());
        planned(round, options.goal, warnings)
    })
}

fn planned(round: Round, goal: Goal, warnings: Vec<String>) -> Outcome<Finished> {
    let texts = HashMap::from([
        ("json", json(&round)),
        ("form", written(|out| round.write_form(out))?),
        ("matching", written(|out| round.write_matching(out))?),
    ]);
    finished(warnings, move |py| {
        let forecast = round.forecast.as_ref();
        record!(
            py,
            Round {
                done: round.done,
                closed: round.closed,
                held: round.held,
                interviews: pairs(py, &round.interviews)?,
                awaited: plain(py, &round.awaited)?,
                matching: optional(py, round.matching.as_ref(), pairs)?,
                guaranteed_minimum: round.guaranteed_minimum,
                provisional_matching: optional(py, forecast.map(|it| &it.provisional_matching), pairs)?,
                confidence: forecast.map(|it| it.confidence),
                pair_confidence: forecast.map(|it| it.pair_confidence),
                samples: forecast.map(|it| it.samples),
                remaining_interviews: forecast.map(|it| it.remaining_interviews),
                expected_blocking_pairs: forecast.and_then(|it| it.expected_blocking_pairs),
                estimated_reliability: plain(py, &forecast.and_then(|it| it.estimated_reliability))?,
                unmatched: &round.unmatched,
                empty_seats: round.empty_seats.clone().into_py_dict(py)?,
                revisions: plain(py, &round.revisions)?,
                withdrawn: plain(py, &Some(&round.withdrawn).filter(|&it| *it != Default::default()))?,
                unacceptable: plain(py, &round.unacceptable)?,
                explanations: plain(py, &round.explanations)?,
                warnings: &round.warnings,
                _texts: texts,
                _summary: summary::round(&round, goal, &Style::default()),
            }
        )
    })
}

/// Python has refused NaN, so these are in a total order.
#[derive(PartialEq)]
struct Score(f64);

impl Eq for Score {}

impl Ord for Score {
    fn cmp(&self, other: &Self) -> Ordering {
        self.0.partial_cmp(&other.0).unwrap_or(Ordering::Equal)
    }
}

impl PartialOrd for Score {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

struct AskPython<'a>(&'a Link);

impl FallibleInterviewer for AskPython<'_> {
    type Score = Score;
    type Error = RecvError;

    fn try_interview(
        &mut self,
        employer: &str,
        applicant: &str,
    ) -> Result<Option<(Score, Score)>, RecvError> {
        Ok(self.0.ask(Pair::new(employer, applicant))?.map(|(first, second)| (Score(first), Score(second))))
    }
}

/// A run that asks Python and cannot end gives an `UnfinishedError` as its result.
#[pyfunction]
pub fn run_live(market: GivenMarket, options: Keywords) -> Outcome<Task> {
    let own = options.get("own_policy", "a function with a name")?;
    let (asks, mut warnings) = (options.flag("asks")?, Vec::new());
    let mut options = live_options(&options, &market.market, &Rankings::default(), &mut warnings)?;
    let goal = options.goal;
    Task::start(move |link| {
        options.own_policy = own.map(|name| own_policy(link, name));
        options.interrupt = Some(Arc::clone(&link.interrupt));
        let run = match asks {
            true => matchcert::run_live_with(&market.market, &options, &mut AskPython(link)),
            false => Ok(matchcert::run_live(&market.market, &options)?),
        };
        let run = match run {
            Ok(run) => run,
            Err(unfinished) => return left(unfinished),
        };
        let revised = run.revisions.iter().filter(|_| options.reliability == 1.0);
        warnings.extend(revised.map(|revision| format!("revised a prior: {revision}")));
        finished(warnings, move |py| {
            record!(
                py,
                LiveRun {
                    market: market.object,
                    goal: goal.to_string(),
                    rounds: list(py, &run.rounds, pairs)?,
                    matching: pairs(py, &run.matching)?,
                    done: run.done,
                    blocking_pairs: optional(py, run.blocking_pairs.as_ref(), pairs)?,
                    no_shows: pairs(py, &run.withdrawn.pairs)?,
                    revisions: plain(py, &run.revisions)?,
                    _has_truth: !asks,
                    _summary: summary::live_run(&run, &Style::default()),
                }
            )
        })
    })
}

fn left(unfinished: Unfinished<RecvError>) -> Outcome<Finished> {
    finished(Vec::new(), move |py| {
        let class = class(py, "UnfinishedError")?;
        let error = match &unfinished.cause {
            UnfinishedCause::Round(error) => {
                class.call1((error.problem(), error.fix(), py.None(), error.place()))
            }
            cause => class.call1((cause.to_string(), "go on from the rankings")),
        }?;
        error.setattr("rankings", plain(py, &unfinished.rankings)?).and(Ok(error))
    })
}
