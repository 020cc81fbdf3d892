//! The `policy` command.

mod drawing;
mod summary;

use std::path::{Path, PathBuf};

use super::Exit;
use super::input::{MarketFlags, label};
use super::output::OutputArgs;
use super::search::TermsArgs;
use crate::formats::read_text;
use crate::{Distribution, Error, Market, PolicyOptions, Result, optimal_policy};

#[derive(Debug, clap::Args)]
#[command(after_help = "Example:\n  matchcert policy instances/figure-2a.json --tree")]
pub(super) struct Args {
    /// The market, or - for standard input; any truth in it is ignored
    market: PathBuf,
    #[command(flatten)]
    market_flags: MarketFlags,
    #[command(flatten)]
    terms: TermsArgs,
    /// Weights for each agent's orders or for whole profiles, as JSON [default: uniform]
    #[arg(long, value_name = "FILE")]
    distribution: Option<PathBuf>,
    /// Print the decision tree too
    #[arg(long)]
    tree: bool,
    /// Print only the decision tree, for Graphviz; an output name that ends in .dot or .gv implies this
    #[arg(long, conflicts_with = "json")]
    dot: bool,
    /// Refuse a market with more states [default: what takes a few minutes and 4 GB]
    #[arg(long, value_name = "N", value_parser = count)]
    max_states: Option<u64>,
    /// Refuse to print a tree with more steps
    #[arg(long, value_name = "N", value_parser = count, default_value_t = 100_000)]
    max_tree_steps: u64,
    #[command(flatten)]
    output: OutputArgs,
}

impl Args {
    fn wants_dot(&self) -> bool {
        let extension = self.output.file().and_then(Path::extension).unwrap_or_default();
        self.dot || !self.output.json && ["dot", "gv"].iter().any(|dot| extension.eq_ignore_ascii_case(dot))
    }
}

pub(super) fn run(args: Args) -> Result<Exit> {
    if args.market == Path::new("-") && args.distribution.as_ref() == Some(&args.market) {
        let cause = "the market and the distribution cannot both come from standard input";
        return Err(Error::input(cause, "put one of them in a file"));
    }
    args.output.check_writable()?;
    let market = args.market_flags.read(&args.market)?;
    let most_steps = usize::try_from(args.max_tree_steps).unwrap_or(usize::MAX);
    let options = PolicyOptions {
        terms: args.terms.terms(),
        distribution: args
            .distribution
            .as_deref()
            .map(|path| read_distribution(path, &market))
            .transpose()?,
        max_states: args.max_states,
        max_tree_steps: (args.tree || args.wants_dot()).then_some(most_steps),
    };
    let policy = optimal_policy(&market, &options).map_err(|error| error.in_file(label(&args.market)))?;
    match &policy.tree {
        Some(tree) if args.wants_dot() => {
            args.output.write(|out| out.write_all(drawing::dot(tree).as_bytes()))?
        }
        _ => args.output.print(&policy, || summary::summary(&market, &policy))?,
    }
    Ok(Exit::Done)
}

fn read_distribution(path: &Path, market: &Market) -> Result<Distribution> {
    let checked =
        Distribution::from_json(&read_text(path)?).and_then(|read| read.check(market).map(|()| read));
    checked.map_err(|error| error.in_file(label(path)))
}

fn count(text: &str) -> std::result::Result<u64, &'static str> {
    let parsed = text.parse::<f64>().ok().filter(|count| *count >= 1.0 && count.fract() == 0.0);
    parsed.map(|count| count as u64).ok_or("expected a whole number of 1 or more, such as 50000000 or 5e7")
}
