//! The `fas` command.

use std::path::PathBuf;
use std::time::Instant;

use super::Exit;
use super::answer::AnswerArgs;
use super::input::{GraphFlags, TableFlags, label};
use super::output::{Versioned, warn};
use super::progress::with_progress;
use crate::formats::Input;
use crate::summary;
use crate::{FasOptions, Result, Status, Terms, feedback_arc_set};

#[derive(Debug, clap::Args)]
#[command(after_help = "Example:\n  matchcert fas instances/triangle.edges --check")]
pub(super) struct Args {
    /// The graph, or - for standard input
    graph: PathBuf,
    /// Go by way of a diligent certificate
    #[arg(long)]
    diligent: bool,
    /// Also solve the graph directly, with a time limit of its own, and exit with 1 on a disagreement
    #[arg(long)]
    check: bool,
    #[command(flatten)]
    input: GraphFlags,
    #[command(flatten)]
    tables: TableFlags,
    #[command(flatten)]
    answer: AnswerArgs,
}

pub(super) fn run(args: Args) -> Result<Exit> {
    let (began, answer) = (Instant::now(), &args.answer);
    let output = answer.output.choose_summary_or(&[])?;
    let reading = args.input.reading(&args.graph, &args.tables)?;
    let graph = &reading.value;
    let start = answer.start.as_ref().map(|path| graph.read_feedback_arcs(&Input::path(path))).transpose()?;
    let options = answer.options(Terms { diligent: args.diligent, ..Terms::default() }, began);
    let found = with_progress(options, answer.quiet, |options| {
        feedback_arc_set(graph, &FasOptions { solve: options.clone(), start, check: args.check })
    });
    let found = found.map_err(|error| error.in_file(label(&args.graph)))?;
    output.print(&Versioned::new(&found), || {
        summary::feedback_arc_set(&found, graph.arcs().len(), &answer.style(reading.summary()))
    })?;
    found.warnings.iter().for_each(warn);
    if let Some(error) = found.proof_error {
        return Err(error);
    }
    Ok(match &found.check {
        Some(check) if check.disagrees() => Exit::No,
        Some(check) if check.sizes_agree.is_none() && answer.bound.is_none() => Exit::Stopped,
        _ if found.status == Status::ExceedsBound => Exit::No,
        _ if found.stopped => Exit::Stopped,
        _ => Exit::Done,
    })
}
