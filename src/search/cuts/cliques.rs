//! Clique rows (Padberg, 1973). If every two of some variables share a requirement that one of them
//! be chosen, a solution lacks at most one of them all.

use itertools::Itertools;

use super::{EverySolution, Row};
use crate::groups::Groups;
use crate::problem::{Planted, Problem, Var};
use crate::search::tuning::cliques::*;
use crate::search::worker::{TURN, Ticks};
use crate::stop::Stop;

pub(in crate::search) struct Cliques {
    /// Sorted.
    neighbours: Groups<Var>,
}

impl Cliques {
    pub fn new(problem: &Problem) -> Self {
        let edges = problem.required.iter().filter_map(|&gate| problem.edge(gate));
        let ends = edges.flat_map(|(x, y)| [(x, y), (y, x)]).sorted_unstable().dedup().collect_vec();
        Self { neighbours: Groups::by_key(problem.vars(), ends.into_iter()) }
    }

    /// Grows a clique from each variable, by the neighbours that the point lacks most.
    pub fn violated(&self, point: &[f32], stop: &Stop) -> (Vec<Row<EverySolution>>, Ticks) {
        let (mut rows, mut ticks, mut is_in_a_row) = (Vec::new(), 0, vec![false; point.len()]);
        let lack = |var: Var| 1.0 - point[var];
        for first in (0..point.len()).filter(|&var| self.neighbours[var].len() > 1 && lack(var) > 0.0) {
            if ticks > TURN && stop.is_due() {
                break;
            }
            if is_in_a_row[first] {
                continue;
            }
            let mut candidates = self.neighbours[first].to_vec();
            candidates.sort_unstable_by(|&x, &y| lack(x).total_cmp(&lack(y)));
            let mut clique = vec![first];
            while let Some(next) = candidates.pop() {
                ticks += 30 * candidates.len() as Ticks;
                candidates.retain(|other| self.neighbours[next].binary_search(other).is_ok());
                clique.push(next);
            }
            if clique.len() > 2 && clique.iter().map(|&var| lack(var)).sum::<f32>() > 1.0 + LEAST_VIOLATION {
                for &var in &clique {
                    is_in_a_row[var] = true;
                }
                let rhs = clique.len() as i32 - i32::from(!Planted::CliqueTooStrong.is_on());
                rows.push(Row::new(clique.iter().map(|&var| (var, 1)), rhs));
            }
        }
        (rows, ticks)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::problem::samples::{cover, solutions};
    use crate::search::cuts::corner;

    #[test]
    fn a_stop_ends_the_search_within_a_turn_and_one_clique() {
        let problem = cover(1, 200, 80_000);
        let (cliques, nearly_all) = (Cliques::new(&problem), vec![0.89; problem.vars()]);
        let [whole, stopped] =
            [Stop::default(), Stop::due()].map(|stop| cliques.violated(&nearly_all, &stop).1);
        assert!(stopped < 2 * TURN && 2 * TURN < whole, "{stopped} and {whole}");
    }

    #[test]
    fn a_clique_row_cuts_off_the_halves_and_no_solution() {
        for problem in (0..20).map(|seed| cover(seed, 10, 35)) {
            let halves = vec![0.5; problem.vars()];
            let (rows, _) = Cliques::new(&problem).violated(&halves, &Stop::default());
            assert!(!rows.is_empty() && rows.iter().all(|row| row.slack(&halves) <= -0.5));
            assert!(
                solutions(&problem).all(|chosen| rows.iter().all(|row| row.slack(&corner(&chosen)) >= 0.0))
            );
        }
    }
}
