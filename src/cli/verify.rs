//! The `verify` command.

use std::fmt::Write;
use std::path::PathBuf;

use super::Exit;
use super::input::{MarketFlags, label};
use super::output::{OutputArgs, warn};
use super::search::TermsArgs;
use crate::export::read_solution;
use crate::formats::read_text;
use crate::market::{Market, Side};
use crate::text::{abridged, counted, printable};
use crate::{Certificate, Error, Pair, Rankings, Result, Terms, Verdict, verify};

#[derive(Debug, clap::Args)]
#[command(after_help = "Example:
  matchcert solve instances/figure-4.json --json | matchcert verify instances/figure-4.json -")]
pub(super) struct Args {
    /// The market, or - for standard input
    market: PathBuf,
    /// JSON with "interviews", or another solver's solution of an exported model
    certificate: PathBuf,
    #[command(flatten)]
    terms: TermsArgs,
    /// Print the whole counterexample, however long
    #[arg(long)]
    list: bool,
    #[command(flatten)]
    input: MarketFlags,
    #[command(flatten)]
    output: OutputArgs,
}

/// A certificate in JSON, or another solver's solution.
pub(super) fn parse_certificate(market: &Market, terms: Terms, text: &str) -> Result<Certificate> {
    if text.trim_start().starts_with('{') || text.contains("\"interviews\":") {
        Certificate::from_json(text)
    } else {
        read_solution(market, terms, text)
    }
}

pub(super) fn run(args: Args) -> Result<Exit> {
    if args.market == args.certificate {
        return Err(Error::input(
            "the market and the certificate are the same file",
            "name one file for each",
        ));
    }
    let (market, terms) = (args.input.read(&args.market)?, args.terms.terms());
    terms.goal.supported_truth(&market).map_err(|error| error.in_file(label(&args.market)))?;
    let certificate = parse_certificate(&market, terms, &read_text(&args.certificate)?);
    let verdict = certificate.and_then(|certificate| verify(&market, &certificate, terms));
    let verdict = verdict.map_err(|error| error.in_file(label(&args.certificate)))?;
    if !verdict.ignored.is_empty() {
        let pairs = abridged(verdict.ignored.iter().map(Pair::to_string), 5);
        warn(format_args!("ignored, since neither lists the other: {pairs}"));
    }
    args.output.print(&verdict, || summary(&market, &verdict, terms, args.list))?;
    Ok(if verdict.valid { Exit::Done } else { Exit::No })
}

fn summary(market: &Market, verdict: &Verdict, terms: Terms, in_full: bool) -> String {
    const LARGEST_SHOWN: usize = 100;
    let Some(flaw) = &verdict.flaw else {
        let kind = if terms.diligent { "a diligent certificate" } else { "a certificate" };
        return format!(
            "valid: {kind} of {} for the goal {}",
            counted(verdict.size, "interview"),
            terms.goal
        );
    };
    let counterexample = match &verdict.counterexample {
        Some(profile) if in_full || market.possible_interviews() <= LARGEST_SHOWN => listed(profile),
        Some(_) => "--list or --json prints a whole profile that shows it.".to_owned(),
        None => String::new(),
    };
    format!("invalid: {flaw}\n{counterexample}")
}

fn listed(profile: &Rankings) -> String {
    let mut text = "These preferences agree with the priors and the interviews, and show it:".to_owned();
    for side in Side::BOTH {
        for (name, ranking) in profile.side(side) {
            let _ =
                write!(text, "\n  {} {}: {}", side.noun(), printable(name), printable(&ranking.join(" > ")));
        }
    }
    text
}
