//! Theorem 4.4 on one graph: the market's answer against a model of the graph itself.

use serde::Serialize;

use super::{FeedbackArcSet, Reduction};
use crate::problem::{Edge, Problem};
use crate::solve::minimize;
use crate::{Result, SolveOptions, verify};

#[derive(Clone, Debug, Serialize)]
pub(crate) struct Check {
    pub direct_size: usize,
    pub direct_lower_bound: usize,
    /// Whether certificate = FAS + overhead; `None` if the bounds allow it without proving it.
    pub sizes_agree: Option<bool>,
    pub arcs_leave_no_cycle: bool,
    pub direct_certificate_valid: bool,
}

impl Check {
    pub fn disagrees(&self) -> bool {
        self.sizes_agree == Some(false) || !self.arcs_leave_no_cycle || !self.direct_certificate_valid
    }
}

impl Reduction<'_> {
    /// Solves the graph with one variable for each arc and no market, and compares.
    pub(crate) fn check(&self, found: &FeedbackArcSet, options: &SolveOptions) -> Result<Check> {
        let mut problem = Problem { nodes: self.graph.names.len(), ..Problem::default() };
        for &(tail, head) in &self.graph.arcs {
            let kill = problem.new_var(1);
            problem.arcs.push(Edge { tail, head, kill });
        }
        let outcome = minimize(problem, None, options)?;
        let (chosen, lower) = (outcome.chosen, outcome.lower as usize);
        let direct: Vec<usize> = (0..chosen.len()).filter(|&arc| chosen[arc]).collect();
        let direct_certificate_valid = match self.certificate(&direct, options.terms.diligent) {
            Ok(certificate) => verify(self.market(), &certificate, options.terms)?.valid,
            Err(_) => false,
        };
        let (overhead, market) = (self.overhead(options.terms.diligent), &found.solution);
        let overlap = market.lower_bound <= direct.len() + overhead && lower + overhead <= market.size;
        let both_proved = market.lower_bound == market.size && lower == direct.len();
        Ok(Check {
            direct_size: direct.len(),
            direct_lower_bound: lower,
            sizes_agree: (both_proved || !overlap).then_some(overlap),
            arcs_leave_no_cycle: self.breaks_every_cycle(&found.arcs),
            direct_certificate_valid,
        })
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::Digraph;

    #[test]
    fn a_wrong_answer_is_caught() {
        let graph: Digraph = [("a", "b"), ("b", "a")].into_iter().collect();
        let (reduction, options) = (Reduction::new(&graph).unwrap(), SolveOptions::default());
        let mut found = reduction.solve(&options).unwrap();
        assert!(!reduction.check(&found, &options).unwrap().disagrees());
        (found.solution.size, found.solution.lower_bound) = (6, 6);
        found.arcs.clear();
        let check = reduction.check(&found, &options).unwrap();
        assert_eq!((check.sizes_agree, check.arcs_leave_no_cycle), (Some(false), false));
    }
}
