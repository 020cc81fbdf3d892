//! The `convert` command.

use std::path::PathBuf;

use super::Exit;
use super::input::{MarketFlags, label};
use super::output::{OutputArgs, warn};
use crate::formats::{Loss, MarketFormat, MarketWriter};
use crate::{Error, Result};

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
    let output = args.output.choose(&[format.into()])?;
    let market = args.input.read(&args.market)?;
    let writer =
        MarketWriter::new(&market, format, &args.drop).map_err(|error| error.in_file(label(&args.market)))?;
    output.write(|out| writer.write(out))?;
    for warning in writer.warnings() {
        warn(warning);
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
