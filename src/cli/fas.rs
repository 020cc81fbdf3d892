//! The `fas` command.

use std::collections::HashMap;
use std::path::{Path, PathBuf};
use std::time::Instant;

use itertools::Itertools;
use serde::{Deserialize, Serialize};

use super::Exit;
use super::answer::{AnswerArgs, conclude, proof};
use super::input::{GraphFlags, label};
use super::output::Versioned;
use super::progress::with_progress;
use crate::formats::read_text;
use crate::reduction::{Check, Subdivision};
use crate::text::{abridged, counted};
use crate::{Digraph, Error, Progress, Reduction, Result, Solution, SolveOptions, Status, Terms};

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
    answer: AnswerArgs,
}

#[derive(Serialize)]
struct Saved<'a> {
    status: Status,
    size: usize,
    lower_bound: usize,
    vertices: usize,
    #[serde(flatten)]
    subdivision: Subdivision,
    diligent: bool,
    certificate_size: usize,
    proved_by: &'a [String],
    #[serde(skip_serializing_if = "Option::is_none")]
    check: Option<Check>,
    arcs: Vec<(&'a str, &'a str)>,
    progress: Vec<Progress>,
}

pub(super) fn run(args: Args) -> Result<Exit> {
    let (began, answer) = (Instant::now(), &args.answer);
    answer.output.check_writable()?;
    let graph = args.input.read(&args.graph)?;
    let reduction = Reduction::new(&graph).map_err(|error| error.in_file(label(&args.graph)))?;
    let start = answer.start.as_deref().map(|path| {
        let certificate =
            read_arcs(&graph, path).and_then(|arcs| reduction.certificate(&arcs, args.diligent));
        certificate.map_err(|error| error.in_file(label(path)))
    });
    let terms = Terms { diligent: args.diligent, ..Terms::default() };
    let options = SolveOptions { start: start.transpose()?, ..answer.options(terms, began) };
    let found = with_progress(options, answer.quiet, |options| reduction.solve(options))?;
    let check = || {
        with_progress(answer.options(terms, Instant::now()), answer.quiet, |options| {
            reduction.check(&found, options)
        })
    };
    let all_arcs = graph.arcs().collect_vec();
    let saved = Saved {
        status: found.status,
        size: found.arcs.len(),
        lower_bound: found.lower_bound,
        vertices: graph.vertices().len(),
        subdivision: reduction.subdivision(),
        diligent: args.diligent,
        certificate_size: found.solution.size,
        proved_by: &found.solution.proved_by,
        check: args.check.then(check).transpose()?,
        arcs: found.arcs.iter().map(|&arc| all_arcs[arc]).collect(),
        progress: found
            .solution
            .saved_history()
            .map(|moment| moment.less(reduction.overhead(args.diligent)))
            .collect(),
    };
    answer
        .output
        .print(&Versioned::new(&saved), || summary(answer, &saved, &found.solution, all_arcs.len()))?;
    Ok(match (&saved.check, conclude(found.status, &found.solution)?) {
        (Some(check), _) if check.disagrees() => Exit::No,
        (Some(check), _) if check.sizes_agree.is_none() && answer.bound.is_none() => Exit::Stopped,
        (_, exit) => exit,
    })
}

/// The arcs of an earlier answer; each mention takes one copy of a parallel arc.
fn read_arcs(graph: &Digraph, path: &Path) -> Result<Vec<usize>> {
    #[derive(Deserialize)]
    struct Earlier {
        arcs: Vec<(String, String)>,
    }
    let fix = "give the output of fas --json for this graph";
    let earlier: Earlier =
        serde_json::from_str(&read_text(path)?).map_err(|error| Error::input(error, fix))?;
    let mut copies: HashMap<_, Vec<usize>> = graph.arcs().zip(0..).into_group_map();
    let mut arcs = Vec::new();
    for (tail, head) in &earlier.arcs {
        let copy = copies.get_mut(&(tail.as_str(), head.as_str())).and_then(Vec::pop);
        arcs.push(
            copy.ok_or_else(|| Error::input(format!("the graph has no further arc {tail} -> {head}"), fix))?,
        );
    }
    Ok(arcs)
}

/// How the graph was made simple, if it was not.
pub(super) fn treatment(
    Subdivision { self_loops, parallel_arcs, simple_vertices }: Subdivision,
) -> Option<String> {
    let (loops, repeats) = (counted(self_loops, "self-loop"), counted(parallel_arcs, "parallel arc"));
    (self_loops + parallel_arcs > 0)
        .then(|| format!("{loops} and {repeats} subdivided, so each copy counts and n is {simple_vertices}"))
}

fn summary(answer: &AnswerArgs, saved: &Saved, solution: &Solution, arcs: usize) -> String {
    let amount = |count| format!("removing {count} of {}", counted(arcs, "arc"));
    let (per_vertex, n) = (2 + usize::from(saved.diligent), saved.subdivision.simple_vertices);
    let mut lines = vec![
        answer.headline(saved.status, (saved.lower_bound as u64).into(), (saved.size as u64).into(), amount),
        format!(
            "arcs         {}",
            abridged(saved.arcs.iter().map(|(tail, head)| format!("{tail} -> {head}")), answer.shown())
        ),
        format!(
            "certificate  {}, in the market of n = {n} vertices",
            counted(saved.certificate_size, "interview")
        ),
        format!("proof        {}", proof(solution)),
    ];
    lines.extend(treatment(saved.subdivision).map(|how| format!("not simple   {how}")));
    if let Some(check) = &saved.check {
        let word = |holds: Option<bool>| holds.map_or("open", |holds| if holds { "yes" } else { "NO" });
        let direct = [check.direct_lower_bound, check.direct_size].iter().dedup().join("..");
        let sum = format!(
            "certificate = FAS + {per_vertex}n: {} = {direct} + {}",
            saved.certificate_size,
            per_vertex * n
        );
        let claims = [
            (check.sizes_agree, sum.as_str()),
            (Some(check.arcs_leave_no_cycle), "the arcs read back leave no cycle"),
            (Some(check.direct_certificate_valid), "the direct solution maps to a valid certificate"),
        ];
        lines.extend(claims.map(|(holds, claim)| format!("check {:<6} {claim}", word(holds))));
    }
    lines.join("\n  ")
}
