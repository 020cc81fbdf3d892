//! The `solve` command.

use std::fmt::Write;
use std::path::PathBuf;
use std::time::Instant;

use serde::Serialize;

use super::Exit;
use super::answer::{AnswerArgs, conclude, proof};
use super::input::{MarketFlags, label};
use super::output::Versioned;
use super::progress::with_progress;
use super::search::TermsArgs;
use super::verify::parse_certificate;
use crate::certificate::resolve_valid;
use crate::formats::read_text;
use crate::text::{abridged, counted};
use crate::{Error, Flaw, Pair, Progress, Reason, Result, Solution, SolveOptions, explain, solve};

#[derive(Debug, clap::Args)]
#[command(after_help = "Example:\n  matchcert solve instances/figure-4.json --diligent --explain")]
pub(super) struct Args {
    /// The market, or - for standard input
    market: PathBuf,
    #[command(flatten)]
    terms: TermsArgs,
    /// Say for each interview why it cannot be dropped
    #[arg(long)]
    explain: bool,
    #[command(flatten)]
    input: MarketFlags,
    #[command(flatten)]
    answer: AnswerArgs,
}

#[derive(Serialize)]
struct Saved<'a> {
    #[serde(flatten)]
    solution: &'a Solution,
    progress: Vec<Progress>,
    #[serde(skip_serializing_if = "Option::is_none")]
    explanation: Option<Vec<Explained<'a>>>,
}

#[derive(Serialize)]
struct Explained<'a> {
    #[serde(flatten)]
    reason: &'a Reason,
    sentence: String,
}

pub(super) fn run(args: Args) -> Result<Exit> {
    let (began, terms, answer) = (Instant::now(), args.terms.terms(), &args.answer);
    answer.output.check_writable()?;
    let market = args.input.read(&args.market)?;
    let in_market = |error: Error| error.in_file(label(&args.market));
    let mut start = None;
    if let Some(path) = &answer.start {
        terms.goal.supported_truth(&market).map_err(in_market)?;
        let certificate = parse_certificate(&market, terms, &read_text(path)?);
        let valid = certificate
            .and_then(|certificate| resolve_valid(&market, &certificate, terms).map(|_| certificate));
        start = Some(valid.map_err(|error| error.in_file(label(path)))?);
    }
    let options = SolveOptions { start, ..answer.options(terms, began) };
    let solution =
        with_progress(options, answer.quiet, |options| solve(&market, options)).map_err(in_market)?;
    let reasons = args.explain.then(|| explain(&market, &solution.certificate(), terms)).transpose()?;
    let explanation = reasons
        .as_ref()
        .map(|all| all.iter().map(|reason| Explained { reason, sentence: sentence(reason) }).collect());
    let saved = Saved {
        solution: &solution,
        progress: answer.moments(solution.history.iter().copied()),
        explanation,
    };
    answer.output.print(&Versioned::new(&saved), || summary(answer, &saved))?;
    Ok(conclude(solution.status, &solution))
}

fn sentence(reason: &Reason) -> String {
    let consequence =
        reason.flaw.as_ref().map_or("nothing changes, so it can be dropped".to_owned(), Flaw::to_string);
    format!("Without {}, {consequence}.", reason.interview)
}

fn summary(answer: &AnswerArgs, Saved { solution, explanation, .. }: &Saved) -> String {
    let amount = |count: usize| format!("{count} of {}", counted(solution.possible, "possible interview"));
    let pairs = |pairs: &[Pair]| abridged(pairs.iter().map(Pair::to_string), answer.shown());
    let mut text = format!(
        "{}\n  goal        {}{}\n  interviews  {} forced, {} chosen: {}\n  matching    {}: {}\n  proof       {}\n",
        answer.headline(solution.status, solution.lower_bound, solution.size, amount),
        solution.terms.goal,
        if solution.terms.diligent { ", diligent" } else { "" },
        solution.forced,
        solution.size - solution.forced,
        pairs(&solution.interviews),
        counted(solution.matching.len(), "pair"),
        pairs(&solution.matching),
        proof(solution),
    );
    for explained in explanation.iter().flatten() {
        let _ = write!(text, "\n{}", explained.sentence);
    }
    text
}
