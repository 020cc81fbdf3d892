//! The `export` command.

use std::path::PathBuf;

use super::Exit;
use super::answer::cost;
use super::costs::CostFlags;
use super::input::{MarketFlags, label};
use super::output::OutputArgs;
use super::search::TermsArgs;
use crate::export::{Export, ModelFormat};
use crate::{Cost, Error, OutputFormat, Result};

#[derive(Debug, clap::Args)]
#[command(after_help = "Example:\n  matchcert export instances/figure-4.json --format lp -o figure-4.lp")]
pub(super) struct Args {
    /// The market, or - for standard input
    market: PathBuf,
    /// The model's format [default: the extension of --output]
    #[arg(long, ignore_case = true)]
    format: Option<ModelFormat>,
    /// Allow at most K interviews, or with costs a cost of K
    #[arg(long, value_name = "K", value_parser = cost)]
    bound: Option<Cost>,
    #[command(flatten)]
    terms: TermsArgs,
    #[command(flatten)]
    costs: CostFlags,
    #[command(flatten)]
    input: MarketFlags,
    #[command(flatten)]
    output: OutputArgs,
}

pub(super) fn run(args: Args) -> Result<Exit> {
    let format = args.format.or_else(|| ModelFormat::of_extension(args.output.file()?));
    let format = format.ok_or_else(|| {
        Error::input("no format was named", "add --format lp, mps, wcnf, opb, cnf or veripb")
    })?;
    let output = args.output.choose(&[format.into(), OutputFormat::Json, OutputFormat::JsonLines])?;
    let market = args.costs.reading(&args.input, &args.market)?.value;
    let export = Export::new(&market, args.terms.terms(), format, args.bound)
        .map_err(|error| error.in_file(label(&args.market)))?;
    if output.is_json() {
        let mut model = Vec::new();
        export.write(&mut model).map_err(Error::internal)?;
        output.print(
            &serde_json::json!({"version": 1, "model": String::from_utf8_lossy(&model)}),
            String::new,
        )?;
    } else {
        output.write(|out| export.write(out))?;
    }
    Ok(Exit::Done)
}
