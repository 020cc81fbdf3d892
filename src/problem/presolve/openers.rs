//! Variables that are of no use until another, no dearer, is chosen.
//!
//! An agent learns nothing from its first interview in a tier, so later ones are known to be worse by
//! gates like `z₃ ∧ (z₁ ∨ z₂)`. It may as well begin with the best, the *opener* `z₁`, and the gate is then
//! `z₃ ∧ z₁`. The relaxation of that is tight, where the first lets two halves open the tier.
//!
//! In general, let each path from `x` to a constraint pass a gate that `y` alone makes true, or one that is
//! false without `y`. A solution with `x` and not `y` stays one when they are swapped. So some optimum has
//! `y` whenever it has `x`, and `x` can leave each OR gate that `y` makes true.

use super::Cases;
use super::dominance::{shields, suffices};
use super::necessity::needs;
use crate::groups::Groups;
use crate::problem::{Kind, Problem, Var};

/// Each variable that has left some gates, with its opener.
#[derive(Debug)]
pub(super) struct Openers(Vec<(Var, Var)>);

impl Openers {
    /// Cuts the wires, if the rule applies. Every solution after it is a solution before.
    pub fn apply(problem: &mut Problem) -> Option<Self> {
        // Without AND gates an opener dominates its variable, which is the cheaper rule.
        let circuit = Some(&problem.circuit).filter(|circuit| circuit.has_and_gates())?;
        let (suffices, needs) = (suffices(circuit), needs(circuit));
        let mut deciders = Groups::default();
        for gate in circuit.gates() {
            deciders.push(suffices[gate.index()].iter().chain(&needs[gate.index()]).copied());
        }
        let (shields, outputs) = (shields(problem, Cases::All, &suffices, &deciders), circuit.outputs());
        let mut may_move = problem.movable_vars();
        let (mut openers, mut opener_of) = (Vec::new(), vec![None; problem.vars()]);
        for var in 0..problem.vars() {
            let gate = circuit.gate_of(var).index();
            let cuts_a_wire = |other: u32| {
                let mut ors = outputs[gate].iter().filter(|&&fed| circuit.kind(fed) == Kind::Or);
                ors.any(|fed| suffices[fed.index()].contains(&other))
            };
            // One that already has an opener cannot be one, so the swaps come to an end.
            let may_open =
                |other: Var| other != var && may_move[other] && problem.costs[other] <= problem.costs[var];
            let mut candidates = shields[gate].iter().flatten().copied();
            if may_move[var]
                && let Some(opener) = candidates.find(|&other| may_open(other as Var) && cuts_a_wire(other))
            {
                (may_move[var], opener_of[var]) = (false, Some(opener));
                openers.push((var, opener as Var));
            }
        }
        if openers.is_empty() {
            return None;
        }
        problem.circuit = circuit.without_wires(|input, gate| {
            let opener = circuit.var_of(input).and_then(|var| opener_of[var]);
            circuit.kind(gate) == Kind::Or
                && opener.is_some_and(|opener| suffices[gate.index()].contains(&opener))
        });
        Some(Self(openers))
    }

    pub fn project(&self, mut chosen: Vec<bool>) -> Vec<bool> {
        let mut is_settled = false;
        while !std::mem::replace(&mut is_settled, true) {
            for &(var, opener) in &self.0 {
                if chosen[var] && !chosen[opener] {
                    (chosen[var], chosen[opener], is_settled) = (false, true, false);
                }
            }
        }
        chosen
    }
}
