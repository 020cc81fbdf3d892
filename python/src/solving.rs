//! Certificates: finding, checking, explaining, drawing, and leaving the search to another solver.

use std::sync::Arc;

use matchcert::export::{Export, read_certificate, read_start, verify_file};
use matchcert::report::{self, Checked, Page, PageOptions};
use matchcert::summary::{self, Style};
use matchcert::{Error, Solution, SolveOptions};
use pyo3::IntoPyObjectExt;
use pyo3::prelude::*;

use crate::errors::{Outcome, bad_input};
use crate::files::{Source, written};
use crate::market::GivenMarket;
use crate::options::Keywords;
use crate::task::{Finished, Link, Task, finished};
use crate::values::{flaw, list, optional, pairs, plain, progress, proof, reason, record};

/// The options of a search that Python can stop and watch.
pub fn linked(mut options: SolveOptions, link: &Link) -> SolveOptions {
    options.interrupt = Some(Arc::clone(&link.interrupt));
    options.on_progress(link.teller(|py, moment| progress(py, &moment)));
    options
}

pub fn style(options: &SolveOptions) -> Style {
    let mut style = Style::default();
    style.bound = options.cost_bound;
    style
}

/// A proof that could not be written takes nothing from the answer, so it is one more warning.
pub fn with_proof_error(warnings: &[String], error: Option<&Error>) -> Vec<String> {
    warnings.iter().cloned().chain(error.map(|error| format!("no proof was written: {error}"))).collect()
}

#[pyfunction]
pub fn solve(market: GivenMarket, options: Keywords) -> Outcome<Task> {
    let (start, options) = (options.input("start")?, options.search()?);
    Task::start(move |link| {
        let (mut options, mut warnings) = (linked(options, link), Vec::new());
        if let Some(start) = start {
            let reading = read_start(&start, &market.market, options.terms)?;
            (options.start, warnings) = (Some(reading.value), reading.warnings);
        }
        let solution = matchcert::solve(&market.market, &options)?;
        warnings.extend(with_proof_error(&solution.warnings, solution.proof_error.as_ref()));
        solved(market.object, solution, &options, warnings)
    })
}

fn solved(
    market: Py<PyAny>,
    mut found: Solution,
    options: &SolveOptions,
    warnings: Vec<String>,
) -> Outcome<Finished> {
    let (json, csv, summary) =
        (found.to_json(), written(|out| found.write_csv(out))?, summary::solution(&found, &style(options)));
    // On one thread, the same seed gives an equal result.
    if options.threads == Some(1) {
        found.history.iter_mut().for_each(|moment| moment.seconds = 0.0);
    }
    finished(warnings, move |py| {
        let others = found.alternatives.as_ref();
        record!(
            py,
            Solution {
                market: market,
                status: found.status.to_string(),
                size: found.size,
                lower_bound: found.lower_bound,
                cost: plain(py, &found.cost)?,
                cost_lower_bound: plain(py, &found.cost_lower_bound)?,
                stopped: found.stopped,
                proved_by: &found.proved_by,
                stats: plain(py, &found.stats)?,
                proof: optional(py, found.proof.as_ref(), proof)?,
                progress: list(py, &found.history, progress)?,
                goal: found.terms.goal.to_string(),
                diligent: found.terms.diligent,
                possible: found.possible,
                matching: pairs(py, &found.matching)?,
                interviews: pairs(py, &found.interviews)?,
                forced: found.forced,
                forced_interviews: pairs(py, found.forced_interviews())?,
                new_interviews: optional(py, found.new_interviews.as_ref(), pairs)?,
                explanation: optional(py, found.explanation.as_ref(), |py, reasons| list(
                    py, reasons, reason
                ))?,
                in_every_minimum: optional(py, others.map(|others| &others.in_every_minimum), pairs)?,
                in_some_minimum: optional(py, others.map(|others| &others.in_some_minimum), pairs)?,
                undecided: optional(
                    py,
                    others.map(|others| &others.undecided).filter(|it| !it.is_empty()),
                    pairs
                )?,
                unique: others.and_then(|others| others.unique),
                _json: json,
                _csv: csv,
                _summary: summary,
            }
        )
    })
}

#[pyfunction]
pub fn verify(market: GivenMarket, certificate: Source, options: Keywords) -> Outcome<Task> {
    let (market, terms) = (market.market, options.terms()?);
    Task::start(move |_| {
        let reading = verify_file(&certificate.0, &market, terms)?;
        let verdict = reading.value.verdict;
        finished(reading.warnings, move |py| {
            record!(
                py,
                Verdict {
                    valid: verdict.valid,
                    size: verdict.size,
                    cost: plain(py, &verdict.cost)?,
                    ignored: pairs(py, &verdict.ignored)?,
                    flaw: optional(py, verdict.flaw.as_ref(), flaw)?,
                    sentence: summary::verdict(&verdict, terms),
                    counterexample: plain(py, &verdict.counterexample)?,
                }
            )
        })
    })
}

#[pyfunction]
pub fn explain(market: GivenMarket, certificate: Source, options: Keywords) -> Outcome<Task> {
    let (market, terms) = (market.market, options.terms()?);
    Task::start(move |_| {
        let reading = read_certificate(&certificate.0, &market, terms)?;
        let reasons = matchcert::explain(&market, &reading.value, terms)?;
        finished(reading.warnings, move |py| list(py, &reasons, reason))
    })
}

#[pyfunction]
pub fn forced_interviews(market: GivenMarket, options: Keywords) -> Outcome<Task> {
    let (market, terms) = (market.market, options.terms()?);
    Task::start(move |_| {
        let forced = matchcert::forced_interviews(&market, terms)?;
        finished(Vec::new(), move |py| pairs(py, &forced))
    })
}

#[pyfunction]
pub fn export(market: GivenMarket, options: Keywords) -> Outcome<Task> {
    let (market, terms) = (market.market, options.terms()?);
    let (format, bound) = (options.required_choice("format")?, options.cost("bound")?);
    let start = options.input("start")?;
    Task::start(move |_| {
        let export = Export::new(&market, terms, format, bound)?;
        let (model, warnings) = match start.map(|start| read_start(&start, &market, terms)).transpose()? {
            Some(start) => (export.start(&start.value)?, start.warnings),
            None => (written(|out| export.write(out))?, Vec::new()),
        };
        finished(warnings, move |py| model.into_bound_py_any(py))
    })
}

#[pyfunction]
pub fn certificate_page(market: GivenMarket, certificate: Source, options: Keywords) -> Outcome<Task> {
    let (market, mut page) = (market.market, PageOptions::default());
    page.title = options.get("title", "a text")?.unwrap_or_default();
    page.read = options.get("read", "a text")?;
    page.goal = options.choice("goal")?;
    page.diligent = options.get("diligent", "True or False")?;
    page.all_reasons = options.flag("all_reasons")?;
    Task::start(move |_| match report::certificate_page(&market, &certificate.0, &page)? {
        Checked::Valid(page) => reported(*page),
        Checked::Invalid(terms, flaw) => {
            let problem = format!("the certificate is not valid for the goal {}: {flaw}", terms.goal);
            Err(bad_input(problem, "give the market, the goal and the diligence that it was made with"))
        }
    })
}

pub fn reported(page: Page) -> Outcome<Finished> {
    let html = page.html();
    finished(page.warnings, move |py| record!(py, Report { html: html }))
}
