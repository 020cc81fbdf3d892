//! From a [`Problem`] to its best solution and a lower bound.

use std::cell::Cell;
use std::time::{Duration, Instant};

use super::first_bound::first_bound;
use super::incumbent::{Incumbents, Target};
use super::local::Trimmer;
use super::log::Log;
use super::method::Method;
use super::resume::Resumption;
use super::{Aim, Search, portfolio, tuning};
use crate::Result;
use crate::bounds::{Bounds, LowerBound, Source, merge};
use crate::problem::{Cost, Part, PresolveLog, Presolved, Problem, Var};
use crate::stop::Stop;

/// Building and presolving a problem may overrun a time limit by this much, since without them the
/// only solution at hand is to choose everything.
pub(crate) const GRACE: Duration = Duration::from_millis(400);

/// The bound that needs no search and no presolve.
const FORCED: &str = "forced interviews";

/// What a search has found and shown.
#[derive(Debug, Default)]
pub(crate) struct Outcome {
    pub chosen: Vec<bool>,
    pub lower: LowerBound,
    /// Variables that are in every solution.
    pub necessary: Vec<Var>,
    /// The methods that failed, while the others went on.
    pub warnings: Vec<String>,
}

impl Search {
    /// `start` must be a solution. `observe` is told of each better bound, from whichever thread.
    pub fn minimize(
        &self,
        problem: Problem,
        start: Option<Vec<bool>>,
        observe: &(dyn Fn(Bounds) + Sync),
    ) -> Result<Outcome> {
        self.run(problem, start, observe, None, None)
    }

    /// The same, going on from an earlier search and saving this one if there is a `resumption`.
    pub fn resume(
        &self,
        problem: Problem,
        start: Option<Vec<bool>>,
        observe: &(dyn Fn(Bounds) + Sync),
        resumption: Option<Resumption>,
    ) -> Result<Outcome> {
        let mut search = self.clone();
        if resumption.as_ref().is_some_and(|resumption| resumption.aim == Aim::Shard) {
            // In every shard the other solvers would do the same work, on the whole part.
            search.methods.retain(|&method| method == Method::BranchAndCut || !method.is_exact());
        }
        search.run(problem, start, observe, None, resumption)
    }

    /// The same, with every lower bound justified to `log`. A named engine cannot give its reasons, so it
    /// has half the time, and the branch and cut then proves its answer by a second search.
    pub fn prove(
        &self,
        problem: &Problem,
        mut start: Option<Vec<bool>>,
        observe: &(dyn Fn(Bounds) + Sync),
        log: &dyn Log,
        resumption: Option<Resumption>,
    ) -> Result<Outcome> {
        let mut first = Outcome::default();
        if !self.methods.contains(&Method::BranchAndCut) {
            let unproved = |bounds| observe(Bounds { lower: problem.constant, ..bounds });
            first = Self { stop: self.stop.halved(), ..self.clone() }.resume(
                problem.clone(),
                start,
                &unproved,
                resumption.clone(),
            )?;
            start = Some(first.chosen);
        }
        let logged = Self { methods: Method::LOGGED.to_vec(), ..self.clone() };
        let mut outcome = logged.run(problem.clone(), start, observe, Some(log), resumption)?;
        merge([first.lower], problem.constant + problem.cost(&outcome.chosen))?;
        outcome.warnings.extend(first.warnings);
        Ok(outcome)
    }

    fn run(
        &self,
        problem: Problem,
        start: Option<Vec<bool>>,
        observe: &(dyn Fn(Bounds) + Sync),
        log: Option<&dyn Log>,
        resumption: Option<Resumption>,
    ) -> Result<Outcome> {
        let preparing = self.stop.with_grace(GRACE);
        let referee = self.referee.as_deref();
        let watch = self.watcher(&problem);
        let presolve_log = log.map(|log| log as &dyn PresolveLog);
        let presolved = Presolved::new(problem, self.presolve, presolve_log, &watch, &preparing);
        self.recorder.end_phase("presolve");
        let is_cut_short = preparing.is_due();
        let start = start.map(|start| presolved.project(start));
        let mut parts = presolved.problem.split();
        if let Some(referee) = referee {
            referee.split(&presolved, &parts);
        }
        let units: Vec<Cost> = parts.iter_mut().map(|part| part.problem.divide_costs_by_gcd()).collect();
        let first = parts.iter().zip(&units);
        let first = first
            .map(|(part, &unit)| (&part.problem, unit, first_solution(part, start.as_deref(), &preparing)));
        let target = self.target.map(|cost| Target { cost, prunes: log.is_none() });
        let mut incumbents = Incumbents::new(first, presolved.offset, target, &self.stop, observe);
        (incumbents.referee, incumbents.recorder) = (referee, self.recorder.clone());
        self.recorder.end_phase("first solution");
        incumbents.inherit(LowerBound::own(presolved.necessary_cost, FORCED));
        if is_cut_short && log.is_none() {
            let bound = first_bound(&presolved.problem, &Stop::new(Some(tuning::first_bound::TIME), None));
            incumbents.inherit(LowerBound::own(presolved.offset + bound, "local ratio"));
        }
        let roots =
            |log: &dyn Log| parts.iter().zip(&units).map(|(part, &unit)| log.part(part, unit)).collect();
        let tasks = portfolio::tasks(self, &incumbents, log.map(|log| (log, roots(log))));
        let best = || presolved.lift(joined(&parts, &incumbents, presolved.problem.vars()));
        let warnings = match resumption {
            Some(resumption) => resumption.race(self, &incumbents, tasks, is_cut_short, &best)?,
            None => portfolio::race(self, &incumbents, &tasks)?,
        };
        if let Some(log) = log {
            log.concluded(&incumbents.jobs().map(|job| job.lower()).collect::<Vec<_>>());
        }
        let mut lower = incumbents.lower();
        if self.presolve {
            lower.sources.insert(0, Source::own("presolve"));
        } else if lower.sources.is_empty() {
            lower.sources.push(Source::own(FORCED));
        }
        let chosen = best();
        self.recorder.end_phase("search");
        Ok(Outcome { chosen, lower, necessary: presolved.necessary, warnings })
    }

    /// Shows each rule of presolve to the recorder and the referee.
    fn watcher(&self, problem: &Problem) -> impl Fn(&'static str, &Presolved) + use<'_> {
        let state =
            |it: &Problem| (Instant::now(), it.vars() as i64, (it.arcs.len() + it.required.len()) as i64);
        let before = Cell::new(state(problem));
        move |rule, presolved| {
            let after = state(&presolved.problem);
            let (began, vars, constraints) = before.replace(after);
            self.recorder.applied_rule(rule, after.0 - began, vars - after.1, constraints - after.2);
            self.referee.iter().for_each(|referee| referee.presolved(rule, presolved));
        }
    }
}

/// The incumbents of all parts, as one solution with this many variables.
fn joined(parts: &[Part], incumbents: &Incumbents, vars: usize) -> Vec<bool> {
    let mut chosen = vec![false; vars];
    for (part, job) in parts.iter().zip(incumbents.jobs()) {
        for (&origin, is_chosen) in part.origins.iter().zip(job.incumbent()) {
            chosen[origin] = is_chosen;
        }
    }
    chosen
}

fn first_solution(Part { problem, origins }: &Part, start: Option<&[bool]>, stop: &Stop) -> Vec<bool> {
    let start = start.map(|start| origins.iter().map(|&origin| start[origin]).collect());
    let mut trimmer = Trimmer::new(problem);
    let trimmed =
        start.into_iter().chain([problem.fullest()]).filter_map(|chosen| trimmer.trim(chosen, |_| 0.0, stop));
    trimmed.min_by_key(|chosen| problem.cost(chosen)).unwrap_or_else(|| problem.fullest())
}
