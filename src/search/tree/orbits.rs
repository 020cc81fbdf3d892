//! Orbital branching (Ostrowski, Linderoth, Rossi and Smriglio, 2011).
//!
//! Let a symmetry keep a node's fixings, and take `x` to `y`. Each solution under the node with `y` then has
//! a twin with `x`, which the branch that chooses `x` will see. So the other branch may refuse both.

use super::relaxation::Snapshot;
use crate::problem::{Planted, Var};

/// The start of the branch that refuses `var`, if that can refuse more.
pub(super) fn refusing_orbit(start: &Snapshot, var: Var, symmetries: &[Vec<Var>]) -> Option<Snapshot> {
    let keeps_fixings = |images: &&Vec<Var>| {
        images.iter().zip(&start.fixed).all(|(&image, &value)| start.fixed[image] == value)
            || Planted::OrbitBlindToFixings.is_on()
    };
    let mut orbit = symmetries.iter().filter(keeps_fixings).map(|images| images[var]).peekable();
    orbit.peek()?;
    let mut refusing = start.clone();
    for image in orbit {
        refusing.fixed[image] = Some(false);
    }
    Some(refusing)
}

#[cfg(test)]
mod tests {
    use itertools::Itertools;

    use super::*;
    use crate::problem::samples::{circulant, solutions};

    #[test]
    fn the_two_branches_keep_a_solution_of_each_cost_under_any_fixings() {
        let problem = circulant(6, &[1, 2]);
        let (symmetries, all, mut widened) = (problem.symmetries(), solutions(&problem).collect_vec(), 0);
        let costs = |branches: &[&[Option<bool>]]| {
            let fits = |chosen: &[bool], fixed: &[Option<bool>]| {
                chosen.iter().zip(fixed).all(|(&is, must)| must.is_none_or(|must| must == is))
            };
            let under = all.iter().filter(|chosen| branches.iter().any(|fixed| fits(chosen, fixed)));
            under.map(|chosen| problem.cost(chosen)).sorted().dedup().collect_vec()
        };
        for ([x, y, var], values) in
            (0..12).array_combinations().cartesian_product([[false; 2], [false, true], [true; 2]])
        {
            let mut start = Snapshot::root(&problem);
            [start.fixed[x], start.fixed[y]] = values.map(Some);
            let Some(refusing) = refusing_orbit(&start, var, &symmetries) else { continue };
            let mut choosing = start.fixed.clone();
            choosing[var] = Some(true);
            let mut refusing = refusing.fixed;
            refusing[var] = Some(false);
            assert_eq!(costs(&[&choosing, &refusing]), costs(&[&start.fixed]));
            widened += 1;
        }
        assert!(widened > 10, "{widened}");
    }
}
