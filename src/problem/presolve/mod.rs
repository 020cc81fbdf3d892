//! Exact simplification. Each rule keeps the optimum, and its file gives the argument.
//!
//! A rule only decides the [`Fate`] of variables or edits the graph; [`rewrite`] then rebuilds the
//! problem. The rules run in turn until the problem stops shrinking, and one that found nothing waits until
//! another has changed the problem.

mod cover;
mod dominance;
mod graph;
mod necessity;
mod openers;
mod precedence;
mod rewrite;
mod shortcuts;
#[cfg(test)]
mod tests;
mod twins;
mod two_cycles;

use cover::Folding;
pub(crate) use necessity::necessary;
use openers::Openers;
pub(crate) use rewrite::Fate;
use rewrite::{Renaming, rewrite};
use two_cycles::Cancellation;

use super::{Cost, Problem, Var};
use crate::stop::Stop;

/// What presolve tells a proof. The rules that keep every solution tell nothing.
pub(crate) trait PresolveLog {
    /// The variables of `problem` meet these fates, and `origins` are those that are left.
    fn rewritten(&self, problem: &Problem, fates: &[Fate], origins: &[Var]);

    /// This much is taken off the variables of two opposite arcs.
    fn cancelled(&self, opposite: [Var; 2], saved: Cost);
}

/// Is shown the problem after each rule, with the rule's name.
pub(crate) type Watcher<'w> = &'w dyn Fn(&'static str, &Presolved);

/// Which cases of a rule to take.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Cases {
    All,
    /// Those that a proof can justify.
    Provable,
}

/// A smaller problem, and the way between its solutions and those of the original.
pub(crate) struct Presolved<'a> {
    pub problem: Problem,
    /// The original's optimum, with its constant, is this much above that of `problem`.
    pub offset: Cost,
    /// The variables that are in every solution of the original.
    pub necessary: Vec<Var>,
    /// What they cost, with the constant.
    pub necessary_cost: Cost,
    steps: Vec<Step>,
    log: Option<&'a dyn PresolveLog>,
}

#[derive(Debug)]
enum Step {
    Renamed(Renaming),
    Cancelled(Box<Cancellation>),
    Folded(Folding),
    Opened(Openers),
    /// The problem before its precedences were settled.
    Ordered(Box<Problem>),
}

impl<'a> Presolved<'a> {
    /// Simplifies `problem`, or with `simplify` off only drops what costs nothing or is not used.
    pub fn new(
        problem: Problem,
        simplify: bool,
        log: Option<&'a dyn PresolveLog>,
        watch: Watcher,
        stop: &Stop,
    ) -> Self {
        let mut presolved = Self { log, ..Self::untouched(problem, stop) };
        let mut sure = presolved.problem.free_vars();
        // A proof must state the bound that the necessary variables give.
        if simplify || log.is_some() {
            sure.extend(&presolved.necessary);
        }
        presolved.turn_on(sure);
        watch("free and necessary variables", &presolved);
        if simplify {
            let mut idle = Vec::new();
            presolved.repeat(stop, |presolved| presolved.round(&mut idle, watch, stop));
        }
        presolved
    }

    /// `idle` has the rules that have found nothing in the problem as it stands.
    fn round(&mut self, idle: &mut Vec<&'static str>, watch: Watcher, stop: &Stop) {
        let cases = if self.log.is_some() { Cases::Provable } else { Cases::All };
        let mut rule = |name: &'static str, apply: &dyn Fn(&mut Self)| {
            if stop.is_due() || idle.contains(&name) {
                return;
            }
            let state = |this: &Self| (this.problem.size(), this.problem.arcs.len(), this.offset);
            let before = state(self);
            apply(self);
            watch(name, self);
            if state(self) == before { idle.push(name) } else { idle.clear() }
        };
        if cases == Cases::All {
            rule("precedence", &|this| this.settle_precedences(stop));
        }
        rule("contraction and necessity", &|this| {
            graph::simplify(&mut this.problem);
            this.turn_on(necessary(&this.problem, stop));
        });
        rule("dominance", &|this| this.apply_if_any(dominance::dominated(&this.problem, cases)));
        rule("twins", &|this| this.apply_if_any(twins::twins(&this.problem, cases)));
        rule("two-cycles", &Self::cancel_two_cycles);
        rule("covered arcs", &|this| shortcuts::drop_covered_arcs(&mut this.problem));
        rule("dominated arcs", &|this| shortcuts::drop_dominated_arcs(&mut this.problem));
        if cases == Cases::All {
            rule("folding", &|this| this.fold(stop));
            rule("openers", &|this| while !stop.is_due() && this.choose_openers() {});
        }
    }

    /// Applies only the rules that keep every solution.
    pub fn keeping_solutions(problem: Problem, stop: &Stop) -> Self {
        let mut presolved = Self::untouched(problem, stop);
        presolved.turn_on(presolved.necessary.clone());
        presolved.repeat(stop, |presolved| {
            graph::simplify(&mut presolved.problem);
            presolved.apply(&[]);
        });
        presolved
    }

    fn untouched(mut problem: Problem, stop: &Stop) -> Self {
        problem.original_nodes.clear();
        let necessary = necessary(&problem, stop);
        Self {
            offset: problem.constant,
            necessary_cost: problem.constant + necessary.iter().map(|&var| problem.costs[var]).sum::<Cost>(),
            necessary,
            problem,
            steps: Vec::new(),
            log: None,
        }
    }

    fn repeat(&mut self, stop: &Stop, mut round: impl FnMut(&mut Self)) {
        // A round costs the whole size, so going on for tiny gains would be quadratic.
        const LEAST_GAIN: usize = 200;
        // Folding trades variables for edges, which is a gain too.
        let measure = |problem: &Problem| problem.size() + 10 * problem.vars();
        let mut before = usize::MAX;
        while measure(&self.problem) < before - before / LEAST_GAIN && !stop.is_due() {
            before = measure(&self.problem);
            round(self);
        }
    }

    fn cancel_two_cycles(&mut self) {
        let Some(cancellation) = Cancellation::apply(&mut self.problem) else { return };
        for (opposite, saved) in cancellation.savings() {
            self.offset += saved;
            if let Some(log) = self.log {
                log.cancelled(opposite, saved);
            }
        }
        let free = cancellation
            .vars()
            .filter(|&var| self.problem.costs[var] == 0)
            .map(|var| (var, Fate::On))
            .collect();
        self.steps.push(Step::Cancelled(Box::new(cancellation)));
        self.apply_if_any(free);
    }

    fn settle_precedences(&mut self, stop: &Stop) {
        let Some(arcs) = precedence::settled_arcs(&self.problem, stop) else { return };
        let arcs = std::mem::replace(&mut self.problem.arcs, arcs);
        let before = Problem { arcs, ..self.apply(&[]) };
        self.steps.insert(self.steps.len() - 1, Step::Ordered(Box::new(before)));
    }

    fn fold(&mut self, stop: &Stop) {
        let Some(folding) = Folding::apply(&mut self.problem, stop) else { return };
        self.offset += folding.saved;
        let sure = folding.sure().collect();
        self.steps.push(Step::Folded(folding));
        self.turn_on(sure);
    }

    /// Says whether the rule applied.
    fn choose_openers(&mut self) -> bool {
        let Some(openers) = Openers::apply(&mut self.problem) else { return false };
        self.steps.push(Step::Opened(openers));
        self.apply(&[]);
        true
    }

    fn turn_on(&mut self, vars: Vec<Var>) {
        self.apply(&vars.into_iter().map(|var| (var, Fate::On)).collect::<Vec<_>>());
    }

    fn apply_if_any(&mut self, fates: Vec<(Var, Fate)>) {
        if !fates.is_empty() {
            self.apply(&fates);
        }
    }

    /// Returns the problem as it was.
    fn apply(&mut self, fates: &[(Var, Fate)]) -> Problem {
        let (problem, renaming, fixed_cost) = rewrite(&self.problem, fates);
        if let Some(log) = self.log {
            log.rewritten(&self.problem, &renaming.fates, &renaming.origins);
        }
        self.offset += fixed_cost;
        self.steps.push(Step::Renamed(renaming));
        std::mem::replace(&mut self.problem, problem)
    }

    /// The variable of the original behind each variable of `problem`.
    pub fn originals(&self) -> Vec<Var> {
        self.steps.iter().rev().fold((0..self.problem.vars()).collect(), |vars, step| match step {
            Step::Renamed(renaming) => vars.into_iter().map(|var| renaming.origins[var]).collect(),
            Step::Cancelled(_) | Step::Folded(_) | Step::Opened(_) | Step::Ordered(_) => vars,
        })
    }

    /// A solution of the original that costs at most `offset` more than this one of `problem`.
    pub fn lift(&self, chosen: Vec<bool>) -> Vec<bool> {
        self.steps.iter().rev().fold(chosen, |chosen, step| match step {
            Step::Renamed(renaming) => renaming.lift(&chosen),
            Step::Cancelled(cancellation) => cancellation.lift(chosen),
            Step::Folded(folding) => folding.lift(chosen),
            Step::Opened(_) | Step::Ordered(_) => chosen,
        })
    }

    /// A solution of `problem` that costs at least `offset` less than this one of the original.
    pub fn project(&self, chosen: Vec<bool>) -> Vec<bool> {
        self.steps.iter().fold(chosen, |chosen, step| match step {
            Step::Renamed(renaming) => renaming.project(chosen),
            Step::Cancelled(_) => chosen,
            Step::Folded(folding) => folding.project(chosen),
            Step::Opened(openers) => openers.project(chosen),
            Step::Ordered(before) => precedence::project(before, chosen),
        })
    }
}
