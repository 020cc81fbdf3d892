//! The `convert` command.

use std::path::PathBuf;

use clap::ValueEnum;
use itertools::Itertools;

use super::Exit;
use super::input::{MarketFlags, label};
use super::output::{OutputArgs, warn};
use crate::formats::{Loss, MarketFormat, write_market};
use crate::{Error, Market, Result};

#[derive(Debug, clap::Args)]
#[command(after_help = "Example:\n  matchcert convert instances/figure-4.json --to csv")]
pub(super) struct Args {
    /// The market, or - for standard input
    market: PathBuf,
    /// The format to write [default: the extension of the output file, or json]
    #[arg(long, value_name = "FORMAT", ignore_case = true, conflicts_with = "json")]
    to: Option<MarketFormat>,
    /// Allow the loss of these, where the format has no place for them
    #[arg(long, value_name = "KINDS", value_delimiter = ',', ignore_case = true)]
    drop: Vec<Loss>,
    #[command(flatten)]
    output: OutputArgs,
    #[command(flatten)]
    input: MarketFlags,
}

pub(super) fn run(args: Args) -> Result<Exit> {
    let format = args.format()?;
    let market = args.input.read(&args.market)?;
    check_losses(&market, format, &args.drop).map_err(|error| error.in_file(label(&args.market)))?;
    args.output.write(|out| write_market(&market, format, out))?;
    if format != MarketFormat::Json && (market.name.is_some() || market.comment.is_some()) {
        warn("only JSON keeps the market's name and comment");
    }
    Ok(Exit::Done)
}

impl Args {
    fn format(&self) -> Result<MarketFormat> {
        match (self.to, self.output.file().filter(|file| !self.output.json && file.extension().is_some())) {
            (Some(format), _) => Ok(format),
            (None, None) => Ok(MarketFormat::Json),
            (None, Some(file)) => MarketFormat::of_extension(file).ok_or_else(|| {
                Error::input("the extension names no format", "pass --to json, csv, smti or hrt")
                    .in_file(file.display())
            }),
        }
    }
}

fn check_losses(market: &Market, format: MarketFormat, allowed: &[Loss]) -> Result<()> {
    let with_victim = |&loss: &Loss| Some((loss, loss.first_victim(market, format)?));
    let losses = Loss::value_variants().iter().filter_map(with_victim).collect_vec();
    let refused = losses.iter().filter(|(loss, _)| !allowed.contains(loss));
    let refused = refused.map(|(loss, victim)| format!("the {} of {victim}", loss.noun())).join(", or ");
    if refused.is_empty() {
        return Ok(());
    }
    Err(Error::input(
        format!("{} cannot hold {refused}, so that would be lost", spelled(&format)),
        format!(
            "write JSON, or allow it with --drop {}",
            losses.iter().map(|(loss, _)| spelled(loss)).format(",")
        ),
    ))
}

/// A value as it is typed on the command line.
fn spelled(value: &impl ValueEnum) -> String {
    value.to_possible_value().map(|value| value.get_name().to_owned()).unwrap_or_default()
}
