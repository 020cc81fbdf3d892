//! The `fas` command.

use std::path::PathBuf;
use std::time::Instant;

use itertools::Itertools;

use super::Exit;
use super::answer::AnswerArgs;
use super::input::{GraphFlags, TableFlags, label, read_rows};
use super::output::{Versioned, warn};
use super::progress::with_progress;
use crate::formats::{Input, Reading};
use crate::text::{abridged, counted};
use crate::{Check, Cost, Digraph, FasOptions, FasSolution, Result, Status, Terms, feedback_arc_set};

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
    output.print(&Versioned::new(&found), || summary(answer, &reading, &found))?;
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

/// The weight if there is one, and otherwise the number of arcs.
fn measure(weight: Option<Cost>, arcs: usize) -> Cost {
    weight.unwrap_or((arcs as u64).into())
}

fn summary(answer: &AnswerArgs, reading: &Reading<Digraph>, found: &FasSolution) -> String {
    let amount = |amount| match found.cost {
        Some(_) => format!("removing a weight of {amount}"),
        None => format!("removing {amount} of {}", counted(reading.value.arcs().len(), "arc")),
    };
    let (lower, upper) =
        (measure(found.cost_lower_bound, found.lower_bound), measure(found.cost, found.size));
    let arcs = found.arcs.iter().map(|(tail, head)| format!("{tail} -> {head}"));
    let (interviews, n) = (counted(found.certificate_size, "interview"), found.subdivision.simple_vertices);
    let mut lines = vec![
        answer.headline(found.status, lower, upper, amount),
        read_rows(reading, 13).join("\n  "),
        format!("arcs         {}", abridged(arcs, answer.shown())),
        format!("order        {}", abridged(&found.order, answer.shown())),
        format!("certificate  {interviews}, in the market of n = {n} vertices"),
        format!("proof        {}", proof(found)),
    ];
    if !found.subdivision.is_needless() {
        lines.push(format!("not simple   {}", found.subdivision));
    }
    if let Some(check) = &found.check {
        lines.extend(check_lines(check, found));
    }
    lines.join("\n  ")
}

fn proof(found: &FasSolution) -> String {
    let proof = super::answer::proof(&found.proved_by, found.proof.as_ref());
    match found.checked_vertices {
        Some(n) if n == found.subdivision.simple_vertices => proof,
        Some(n) => format!("{proof}, for the {n} vertices that lie on cycles"),
        None => "the arcs leave no cycle; there was no time to build the market".to_owned(),
    }
}

fn check_lines(check: &Check, found: &FasSolution) -> [String; 3] {
    let lower = measure(check.direct_cost_lower_bound, check.direct_lower_bound);
    let direct = [lower, measure(check.direct_cost, check.direct_size)].iter().dedup().join("..");
    let (per_vertex, overhead) = (2 + usize::from(found.diligent), found.certificate_size - found.size);
    let sum = match found.cost {
        Some(cost) => format!("the certificate's cost = the lightest FAS: {cost} = {direct}"),
        None => {
            format!("certificate = FAS + {per_vertex}n: {} = {direct} + {overhead}", found.certificate_size)
        }
    };
    let word = |holds: Option<bool>| holds.map_or("open", |holds| if holds { "yes" } else { "NO" });
    let claims = [
        (check.sizes_agree, sum.as_str()),
        (Some(check.arcs_leave_no_cycle), "the arcs read back leave no cycle"),
        (Some(check.direct_certificate_valid), "the direct solution maps to a valid certificate"),
    ];
    claims.map(|(holds, claim)| format!("check {:<6} {claim}", word(holds)))
}
