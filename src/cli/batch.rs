//! The `batch` command.

mod summary;

use std::ffi::OsString;
use std::path::{Path, PathBuf};
use std::sync::atomic::Ordering;

use super::Exit;
use super::answer::cost;
use super::costs::CostFlags;
use super::input::{GraphFlags, MarketFlags, label};
use super::output::{OutputArgs, tell, warn};
use super::search::{SearchArgs, TermsArgs};
use super::signals::interrupt_flag;
use crate::batch::{self, BatchOptions, Event, Shard, find_inputs, listed_in};
use crate::formats::{Column, CostFiles, Sheet};
use crate::{Cost, Error, OutputFormat, Result, SolveOptions};

#[derive(Debug, clap::Args)]
#[command(after_help = "Example:
  matchcert batch instances/figure-*.json --results results.jsonl --time-limit 60 --jobs 2

The same command resumes where it stopped. The time limit is for each instance.")]
pub(super) struct Args {
    /// Markets, graphs and folders of them; with --merge, results files
    #[arg(required_unless_present = "files_from")]
    inputs: Vec<PathBuf>,
    /// Append each result to this JSON Lines file, and skip what it already has
    #[arg(long, value_name = "FILE", required_unless_present_any = ["merge", "child"])]
    results: Option<PathBuf>,
    /// Also take the paths in this file, one on each line
    #[arg(long, value_name = "FILE")]
    files_from: Option<PathBuf>,
    /// Solve this many instances at once, sharing out the cores
    #[arg(short, long, value_name = "N", default_value_t = 1, value_parser = clap::value_parser!(u16).range(1..))]
    jobs: u16,
    /// The cores that the jobs share out, unless --threads is given [default: all]
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u16).range(1..))]
    #[arg(overrides_with = "cores")]
    cores: Option<u16>,
    /// Solve only part I of N, counted from 1
    #[arg(long, value_name = "I/N", value_parser = shard)]
    shard: Option<Shard>,
    /// Try again where the saved result is an error
    #[arg(long)]
    retry_errors: bool,
    /// Solve nothing: summarise results files, and add them to --results if that is given
    #[arg(long, conflicts_with_all = ["shard", "retry_errors", "bound", "proof", "CostFlags", "TermsArgs", "SearchArgs"])]
    merge: bool,
    /// Show no progress
    #[arg(short, long)]
    quiet: bool,
    /// Solve one instance on behalf of a batch
    #[arg(long, hide = true)]
    child: bool,
    /// Print the summary as CSV; so does -o with a name that ends in .csv
    #[arg(long, conflicts_with = "json")]
    csv: bool,
    #[command(flatten)]
    output: OutputArgs,
    /// Only decide for each instance whether K suffice, or with costs a cost of K
    #[arg(long, value_name = "K", value_parser = cost)]
    bound: Option<Cost>,
    /// Write a proof of each instance for VeriPB, under a name that starts with STEM
    #[arg(long, value_name = "STEM")]
    proof: Option<PathBuf>,
    #[command(flatten)]
    terms: TermsArgs,
    #[command(flatten)]
    costs: CostFlags,
    #[command(flatten)]
    graph: GraphFlags,
    #[command(flatten)]
    market: MarketFlags,
    #[command(flatten)]
    search: SearchArgs,
}

pub(super) fn run(mut args: Args, launcher: Option<Vec<OsString>>) -> Result<Exit> {
    if args.child {
        return batch::serve(interrupt_flag()).and(Ok(Exit::Done));
    }
    if let Some(list) = &args.files_from {
        args.inputs.extend(listed_in(list)?);
    }
    let csv = [OutputFormat::Csv];
    let output = if args.csv { args.output.choose(&csv) } else { args.output.choose_summary_or(&csv) }?;
    args.check_output(output.format)?;
    let on_event = |event: Event| match event {
        Event::Warning(message) => warn(message),
        Event::Saved { record, done, due } if !args.quiet => {
            tell(format_args!("[{done}/{due}] {}", summary::one_line(record)));
        }
        Event::Saved { .. } => {}
    };
    let (summary, exit) = match &args.results {
        Some(results) if !args.merge => {
            let summary = batch::run(&args.inputs, results, &args.options(launcher)?, on_event)?;
            let exit = summary::exit(&summary, args.proof.is_some());
            (summary, if interrupt_flag().load(Ordering::Relaxed) { Exit::Stopped } else { exit })
        }
        into => (batch::merge(&args.inputs, into.as_deref(), Some(interrupt_flag()), on_event)?, Exit::Done),
    };
    if output.format == OutputFormat::Csv {
        output.write(|out| summary.write_csv(out))?;
    } else {
        output.print(&summary, || summary::for_people(&summary))?;
    }
    Ok(exit)
}

impl Args {
    /// An earlier summary may lie among the inputs, and is the one thing there that `-o` may replace.
    fn check_output(&self, format: OutputFormat) -> Result<()> {
        let Some(output) = self.output.file() else { return Ok(()) };
        if format == OutputFormat::JsonLines {
            let fix = "give the results file to --results, and another name to -o";
            return Err(Error::input("-o writes the summary, not the results", fix).in_file(label(output)));
        }
        if !output.is_file() || summary::is_saved_in(output) {
            return Ok(());
        }
        self.output.check_spares(&if self.merge {
            self.inputs.clone()
        } else {
            find_inputs(&self.inputs, &[])?
        })
    }

    fn options(&self, launcher: Option<Vec<OsString>>) -> Result<BatchOptions> {
        let mut worker = match launcher {
            Some(words) => words,
            None => vec![std::env::current_exe().map_err(Error::internal)?.into()],
        };
        worker.extend(["batch", "--child", "--"].map(OsString::from));
        let (costs, decimals) = (self.costs.files(), self.market.tables.decimals);
        let (market, columns) =
            self.market.options_beside(true, &[costs.sheets(), vec![Sheet::Graph]].concat())?;
        Ok(BatchOptions {
            solve: SolveOptions {
                cost_bound: self.bound,
                proof: self.proof.clone(),
                ..self.search.options(self.terms.terms())
            },
            market,
            graph: self.graph.options(Column::of(&columns, &[Sheet::Graph]), decimals),
            costs: CostFiles {
                columns: Column::of(&columns, &costs.sheets()),
                decimals: costs.costs.as_ref().and(decimals),
                ..costs
            },
            jobs: self.jobs.into(),
            cores: self.cores.map(usize::from),
            shard: self.shard,
            retry_errors: self.retry_errors,
            leave_out: self
                .files_from
                .as_deref()
                .into_iter()
                .chain(self.output.file())
                .map(Path::to_owned)
                .collect(),
            worker: Some(worker),
        })
    }
}

fn shard(text: &str) -> std::result::Result<Shard, String> {
    text.parse().map_err(|error: Error| error.fix().to_owned())
}
