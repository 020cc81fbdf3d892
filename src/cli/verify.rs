//! The `verify` command.

use std::fmt::Write;
use std::path::PathBuf;

use super::Exit;
use super::costs::CostFlags;
use super::input::{MarketFlags, label, warned};
use super::output::{OutputArgs, tell};
use super::search::TermsArgs;
use crate::export::verify_file;
use crate::formats::Input;
use crate::market::{Market, Side};
use crate::text::{counted, printable};
use crate::{Error, Rankings, Result, Terms, Verdict};

const NOT_CHECKED: &str = "the claim that it is optimal was not checked; solve --proof proves a minimum";

#[derive(Debug, clap::Args)]
#[command(after_help = "Example:
  matchcert solve instances/figure-4.json --json | matchcert verify instances/figure-4.json -")]
pub(super) struct Args {
    /// The market, or - for standard input
    market: PathBuf,
    /// JSON with "interviews", a sheet of them, or another solver's solution of an exported model
    certificate: PathBuf,
    #[command(flatten)]
    terms: TermsArgs,
    /// Print the whole counterexample, however long
    #[arg(long)]
    list: bool,
    #[command(flatten)]
    costs: CostFlags,
    #[command(flatten)]
    input: MarketFlags,
    #[command(flatten)]
    output: OutputArgs,
}

pub(super) fn run(args: Args) -> Result<Exit> {
    if args.market == args.certificate {
        return Err(Error::input(
            "the market and the certificate are the same file",
            "name one file for each",
        ));
    }
    let output = args.output.choose_summary_or(&[])?;
    let (market, terms) = (args.costs.reading(&args.input, &args.market)?, args.terms.terms());
    let checked = verify_file(&Input::path(&args.certificate), &market.value, terms);
    let checked = warned(checked.map_err(|error| error.in_file(label(&args.market)))?);
    let (verdict, is_unchecked) = (&checked.value.verdict, checked.value.optimality_not_checked);
    output.print(&checked.value, || {
        let mut text = headline(verdict, terms);
        text += &format!("\n  read      {}\n  checked   {}\n", market.description, checked.description);
        if is_unchecked {
            text += &format!("  note      {NOT_CHECKED}");
        }
        text + &counterexample(&market.value, verdict, args.list)
    })?;
    if is_unchecked && output.is_json() {
        tell(format_args!("note: {NOT_CHECKED}"));
    }
    Ok(if verdict.valid { Exit::Done } else { Exit::No })
}

fn headline(verdict: &Verdict, terms: Terms) -> String {
    if let Some(flaw) = &verdict.flaw {
        return format!("invalid: {flaw}");
    }
    let kind = if terms.diligent { "a diligent certificate" } else { "a certificate" };
    let cost = verdict.cost.map(|cost| format!(", at a cost of {cost}")).unwrap_or_default();
    format!("valid: {kind} of {} for the goal {}{cost}", counted(verdict.size, "interview"), terms.goal)
}

fn counterexample(market: &Market, verdict: &Verdict, in_full: bool) -> String {
    const LARGEST_SHOWN: usize = 100;
    match &verdict.counterexample {
        Some(profile) if in_full || market.possible_interviews() <= LARGEST_SHOWN => listed(profile),
        Some(_) => "--list or --json prints a whole profile that shows it.".to_owned(),
        None => String::new(),
    }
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
