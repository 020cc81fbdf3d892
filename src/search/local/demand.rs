//! The variables that some wanted gates take, and what those cost, as wants come and go.
//!
//! A wanted AND gate wants all its inputs. A wanted OR gate wants the one that looks cheapest at that
//! moment, and keeps to it. A variable is paid for once, however many want it.

use rand::Rng;
use rand::rngs::SmallRng;

use crate::problem::{Circuit, Gate, Kind, Var};
use crate::search::worker::Ticks;

pub(super) struct Demand<'a> {
    circuit: &'a Circuit,
    /// What each gate would cost if nothing else were wanted, or less where its inputs overlap.
    prices: Vec<i32>,
    wants: Vec<u32>,
    /// The input of each wanted OR gate.
    picks: Vec<Gate>,
    pending: Vec<Gate>,
    pub cost: i64,
    pub ticks: Ticks,
}

impl<'a> Demand<'a> {
    pub fn new(circuit: &'a Circuit, prices: Vec<i32>) -> Self {
        let (wants, picks) = (vec![0; circuit.len()], vec![Gate::FALSE; circuit.len()]);
        Self { circuit, prices, wants, picks, pending: Vec::new(), cost: 0, ticks: 0 }
    }

    pub fn is_wanted(&self, var: Var) -> bool {
        self.wants[self.circuit.gate_of(var).index()] > 0
    }

    pub fn clear(&mut self) {
        self.wants.fill(0);
        self.cost = 0;
    }

    pub fn want(&mut self, mut gate: Gate, rng: &mut SmallRng) {
        loop {
            self.ticks += 4;
            self.wants[gate.index()] += 1;
            match self.circuit.kind(gate) {
                _ if self.wants[gate.index()] > 1 => {}
                Kind::Var(_) => self.cost += i64::from(self.prices[gate.index()]),
                Kind::And => self.pending.extend_from_slice(self.circuit.inputs(gate)),
                Kind::Or => {
                    self.picks[gate.index()] = self.cheapest(self.circuit.inputs(gate), rng);
                    self.pending.push(self.picks[gate.index()]);
                }
            }
            let Some(next) = self.pending.pop() else { return };
            gate = next;
        }
    }

    pub fn release(&mut self, mut gate: Gate) {
        loop {
            self.ticks += 4;
            self.wants[gate.index()] -= 1;
            match self.circuit.kind(gate) {
                _ if self.wants[gate.index()] > 0 => {}
                Kind::Var(_) => self.cost -= i64::from(self.prices[gate.index()]),
                Kind::And => self.pending.extend_from_slice(self.circuit.inputs(gate)),
                Kind::Or => self.pending.push(self.picks[gate.index()]),
            }
            let Some(next) = self.pending.pop() else { return };
            gate = next;
        }
    }

    /// Ties go by chance, so that a gate that is wanted again may try another input.
    fn cheapest(&mut self, inputs: &[Gate], rng: &mut SmallRng) -> Gate {
        self.ticks += 10 * inputs.len() as Ticks;
        let (before, after) = inputs.split_at(rng.random_range(0..inputs.len() as u32) as usize);
        let extra = |gate: &Gate| if self.wants[gate.index()] > 0 { 0 } else { self.prices[gate.index()] };
        let price = |&&input: &&Gate| match self.circuit.kind(input) {
            Kind::And => self.circuit.inputs(input).iter().map(extra).fold(0, i32::saturating_add),
            Kind::Or | Kind::Var(_) => extra(&input),
        };
        *after.iter().chain(before).min_by_key(price).expect("an OR gate in use has inputs")
    }
}
