//! The `solve` command.

use std::path::PathBuf;
use std::time::Instant;

use super::Exit;
use super::answer::{AnswerArgs, conclude, proof};
use super::costs::CostFlags;
use super::input::{MarketFlags, label, warned};
use super::progress::with_progress;
use super::search::TermsArgs;
use crate::export::read_start;
use crate::formats::Input;
use crate::solve::Role;
use crate::text::{abridged, counted};
use crate::{Alternatives, Error, OutputFormat, Pair, Result, Solution, SolveOptions, solve};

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
    /// Say which interviews are in every minimum certificate, and which in some
    #[arg(long, conflicts_with = "bound")]
    alternatives: bool,
    /// List the interviews that are in every certificate
    #[arg(long)]
    forced: bool,
    #[command(flatten)]
    costs: CostFlags,
    #[command(flatten)]
    input: MarketFlags,
    #[command(flatten)]
    answer: AnswerArgs,
}

pub(super) fn run(args: Args) -> Result<Exit> {
    let (began, terms, answer) = (Instant::now(), args.terms.terms(), &args.answer);
    let output = answer.output.choose_summary_or(&[OutputFormat::Csv])?;
    let reading = args.costs.reading(&args.input, &args.market)?;
    let read = reading.summary();
    let market = reading.value;
    let in_market = |error: Error| error.in_file(label(&args.market));
    let mut start = None;
    if let Some(path) = &answer.start {
        start = Some(warned(read_start(&Input::path(path), &market, terms).map_err(in_market)?).value);
    }
    let (explain, alternatives) = (args.explain, args.alternatives);
    let options = SolveOptions { start, explain, alternatives, ..answer.options(terms, began) };
    let solution =
        with_progress(options, answer.quiet, |options| solve(&market, options)).map_err(in_market)?;
    if output.format == OutputFormat::Csv {
        output.write(|out| solution.write_csv(out))?;
    } else {
        output.print(&solution.saved(args.forced), || args.summary(read, &solution))?;
    }
    conclude(solution.status, &solution)
}

impl Args {
    fn summary(&self, mut rows: Vec<(&'static str, String)>, solution: &Solution) -> String {
        let diligent = if solution.terms.diligent { ", diligent" } else { "" };
        rows.push(("goal", format!("{}{diligent}", solution.terms.goal)));
        for role in [Role::Held, Role::Forced, Role::Chosen] {
            let pairs: Vec<_> =
                solution.with_roles().filter(|&(_, own)| own == role).map(|(pair, _)| pair).collect();
            let shown = if self.forced && role == Role::Forced { usize::MAX } else { self.answer.shown() };
            if role != Role::Held || solution.new_interviews.is_some() {
                rows.push((role.word(), listed(pairs, "interview", shown)));
            }
        }
        rows.push(("matching", listed(&solution.matching, "pair", self.answer.shown())));
        rows.extend(solution.alternatives.iter().flat_map(|found| self.alternatives(found)));
        rows.push(("proof", proof(&solution.proved_by, solution.proof.as_ref())));
        let mut text = self.headline(solution);
        for (title, value) in rows {
            text += &format!("\n  {title:<10}{value}");
        }
        text.push('\n');
        for reason in solution.explanation.iter().flatten() {
            text += &format!("\n{reason}");
        }
        text
    }

    fn headline(&self, solution: &Solution) -> String {
        let possible = counted(solution.possible, "possible interview");
        match solution.cost_lower_bound.zip(solution.cost) {
            Some((lower, cost)) => {
                let headline =
                    self.answer.headline(solution.status, lower, cost, |cost| format!("a cost of {cost}"));
                format!("{headline}; the certificate has {} of {possible}", solution.size)
            }
            None => {
                let (lower, size) = (solution.lower_bound as u64, solution.size as u64);
                self.answer.headline(solution.status, lower.into(), size.into(), |size| {
                    format!("{size} of {possible}")
                })
            }
        }
    }

    fn alternatives(&self, found: &Alternatives) -> Vec<(&'static str, String)> {
        let interviews = |pairs: &[Pair]| listed(pairs, "interview", self.answer.shown());
        let unique = found.unique.map_or("not known", |unique| if unique { "yes" } else { "no" });
        let every: std::collections::HashSet<_> = found.in_every_minimum.iter().collect();
        let others = found.in_some_minimum.iter().filter(|pair| !every.contains(pair));
        let mut rows = vec![
            ("unique", unique.to_owned()),
            ("in every", interviews(&found.in_every_minimum)),
            ("in some", listed(others, "further interview", self.answer.shown())),
        ];
        if !found.undecided.is_empty() {
            rows.push(("undecided", interviews(&found.undecided)));
        }
        rows
    }
}

/// `2 pairs: e1:a1, e2:a2`.
fn listed<'a>(pairs: impl IntoIterator<Item = &'a Pair>, noun: &str, shown: usize) -> String {
    let pairs: Vec<&Pair> = pairs.into_iter().collect();
    match pairs.len() {
        0 => "none".to_owned(),
        count => {
            format!("{}: {}", counted(count, noun), abridged(pairs.iter().map(ToString::to_string), shown))
        }
    }
}
