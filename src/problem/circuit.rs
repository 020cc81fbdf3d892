//! A monotone circuit: variables, AND gates and OR gates.
//!
//! Inputs are numbered before the gates they feed, so one pass upward evaluates everything. Equal
//! gates are shared, and constants never appear as inputs.

use std::hash::BuildHasher;

use rustc_hash::{FxBuildHasher, FxHashMap};
use smallvec::SmallVec;

use crate::groups::Groups;

/// A variable, numbered from zero.
pub(crate) type Var = usize;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct Gate(u32);

impl Gate {
    /// The OR of nothing.
    pub const FALSE: Gate = Gate(0);
    /// The AND of nothing.
    pub const TRUE: Gate = Gate(1);

    pub fn index(self) -> usize {
        self.0 as usize
    }
}

/// Most gates have few inputs, which then need no allocation.
type Inputs = SmallVec<[Gate; 8]>;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Kind {
    Var(u32),
    And,
    Or,
}

#[derive(Clone, Debug)]
pub(crate) struct Circuit {
    kinds: Vec<Kind>,
    /// Sorted, without repeats.
    inputs: Groups<Gate>,
    variables: Vec<Gate>,
    /// For each gate, the first that has it as its last input, or `FALSE`. Most gates are found here, near at hand.
    first_fed: Vec<Gate>,
    /// The others, by hash. A collision only loses some sharing.
    shared: FxHashMap<u64, Gate>,
}

impl Default for Circuit {
    fn default() -> Self {
        let (kinds, inputs, variables, first_fed, shared) = Default::default();
        let mut circuit = Self { kinds, inputs, variables, first_fed, shared };
        circuit.push(Kind::Or, []);
        circuit.push(Kind::And, []);
        circuit
    }
}

impl Circuit {
    pub fn len(&self) -> usize {
        self.kinds.len()
    }

    /// Gates plus wires: what one pass over the circuit costs.
    pub fn size(&self) -> usize {
        self.len() + self.inputs.total()
    }

    pub fn gates(&self) -> impl DoubleEndedIterator<Item = Gate> + Clone + use<> {
        (0..self.len() as u32).map(Gate)
    }

    pub fn kind(&self, gate: Gate) -> Kind {
        self.kinds[gate.index()]
    }

    /// Besides [`Gate::TRUE`].
    pub fn has_and_gates(&self) -> bool {
        self.kinds[Gate::TRUE.index() + 1..].contains(&Kind::And)
    }

    pub fn inputs(&self, gate: Gate) -> &[Gate] {
        &self.inputs[gate.index()]
    }

    pub fn gate_of(&self, var: Var) -> Gate {
        self.variables[var]
    }

    pub fn var_of(&self, gate: Gate) -> Option<Var> {
        match self.kind(gate) {
            Kind::Var(var) => Some(var as Var),
            Kind::And | Kind::Or => None,
        }
    }

    /// The gates that each gate feeds.
    pub fn outputs(&self) -> Groups<Gate> {
        let wires =
            self.gates().flat_map(|gate| self.inputs(gate).iter().map(move |input| (input.index(), gate)));
        Groups::by_key(self.len(), wires)
    }

    /// A value for every gate, from one for every variable and the two ways to combine them, each
    /// given with its value on no inputs.
    pub fn fold<T: Copy>(
        &self,
        of_var: impl Fn(Var) -> T,
        and: (T, impl Fn(T, T) -> T),
        or: (T, impl Fn(T, T) -> T),
    ) -> Vec<T> {
        let mut values: Vec<T> = Vec::with_capacity(self.len());
        for gate in self.gates() {
            let inputs = self.inputs(gate).iter().map(|input| values[input.index()]);
            values.push(match self.kind(gate) {
                Kind::Var(var) => of_var(var as Var),
                Kind::And => inputs.fold(and.0, &and.1),
                Kind::Or => inputs.fold(or.0, &or.1),
            });
        }
        values
    }

    pub fn evaluate(&self, chosen: &[bool]) -> Vec<bool> {
        self.fold(|var| chosen[var], (true, |x, y| x & y), (false, |x, y| x | y))
    }

    /// Which gates the `roots` depend on.
    pub fn reached_from(&self, roots: impl IntoIterator<Item = Gate>) -> Vec<bool> {
        let mut reached = vec![false; self.len()];
        roots.into_iter().for_each(|root| reached[root.index()] = true);
        for gate in self.gates().rev() {
            if reached[gate.index()] {
                self.inputs(gate).iter().for_each(|input| reached[input.index()] = true);
            }
        }
        reached
    }

    /// The same gates without the wires `(input, gate)` that are cut. None of them is shared any more.
    pub(super) fn without_wires(&self, is_cut: impl Fn(Gate, Gate) -> bool) -> Self {
        let mut inputs = Groups::default();
        for gate in self.gates() {
            inputs.push(self.inputs(gate).iter().copied().filter(|&input| !is_cut(input, gate)));
        }
        Self {
            kinds: self.kinds.clone(),
            inputs,
            variables: self.variables.clone(),
            first_fed: Vec::new(),
            shared: FxHashMap::default(),
        }
    }

    /// The gates that are `reached`, renumbered in their order, with the copy of each. None is shared any more.
    pub(super) fn restricted(&self, reached: &[bool]) -> (Self, Vec<Gate>) {
        let (mut circuit, mut copies) = (Self::default(), Vec::from_iter(self.gates()));
        for gate in self.gates().filter(|&gate| gate > Gate::TRUE && reached[gate.index()]) {
            copies[gate.index()] = match self.kind(gate) {
                Kind::Var(_) => circuit.new_var(),
                kind => circuit.push(kind, self.inputs(gate).iter().map(|input| copies[input.index()])),
            };
        }
        (circuit, copies)
    }

    pub(super) fn new_var(&mut self) -> Gate {
        let gate = self.push(Kind::Var(self.variables.len() as u32), []);
        self.variables.push(gate);
        gate
    }

    /// Adds a gate as it stands; the inputs must be sorted.
    pub(super) fn push(&mut self, kind: Kind, inputs: impl IntoIterator<Item = Gate>) -> Gate {
        self.kinds.push(kind);
        self.inputs.push(inputs);
        Gate(self.len() as u32 - 1)
    }

    pub fn and(&mut self, x: Gate, y: Gate) -> Gate {
        match (x.min(y), x.max(y)) {
            (Gate::FALSE, _) => Gate::FALSE,
            (Gate::TRUE, other) => other,
            _ => self.all([x, y]),
        }
    }

    pub fn or(&mut self, x: Gate, y: Gate) -> Gate {
        match (x.min(y), x.max(y)) {
            (Gate::FALSE, other) => other,
            (Gate::TRUE, _) => Gate::TRUE,
            _ => self.any([x, y]),
        }
    }

    pub fn all(&mut self, inputs: impl IntoIterator<Item = Gate>) -> Gate {
        let inputs = self.tidied(Kind::And, inputs);
        self.share(Kind::And, &inputs)
    }

    /// `(z ∧ x) ∨ (z ∧ y)` is built as `z ∧ (x ∨ y)`, whose linear relaxation is tighter.
    pub fn any(&mut self, inputs: impl IntoIterator<Item = Gate>) -> Gate {
        let inputs = self.tidied(Kind::Or, inputs);
        if inputs.len() < 2 || inputs.iter().any(|&gate| self.kind(gate) != Kind::And) {
            return self.share(Kind::Or, &inputs);
        }
        let everywhere =
            |input: &Gate| inputs.iter().all(|&gate| self.inputs(gate).binary_search(input).is_ok());
        let mut common: Inputs = self.inputs(inputs[0]).iter().copied().filter(everywhere).collect();
        if common.is_empty() {
            return self.share(Kind::Or, &inputs);
        }
        let mut rests = Inputs::new();
        for input in inputs {
            let rest = self.inputs(input).iter().copied().filter(|gate| common.binary_search(gate).is_err());
            rests.push(self.all(rest.collect::<Inputs>()));
        }
        let rests = self.tidied(Kind::Or, rests);
        common.push(self.share(Kind::Or, &rests));
        self.all(common)
    }

    /// Sorts the inputs and drops constants, repeats, and the absorbed: `x ∨ (x ∧ y)` is `x`.
    #[inline]
    fn tidied(&self, kind: Kind, given: impl IntoIterator<Item = Gate>) -> Inputs {
        let neutral = if kind == Kind::And { Gate::TRUE } else { Gate::FALSE };
        let mut inputs = Inputs::new();
        for input in given.into_iter().filter(|&input| input != neutral) {
            if input <= Gate::TRUE {
                return Inputs::from_slice(&[input]);
            }
            inputs.push(input);
        }
        if inputs.len() < 2 {
            return inputs;
        }
        inputs.sort_unstable();
        inputs.dedup();
        let absorbed = |&gate: &Gate| {
            !matches!(self.kind(gate), Kind::Var(_))
                && self.kind(gate) != kind
                && self.inputs(gate).iter().any(|inner| inputs.binary_search(inner).is_ok())
        };
        if inputs.iter().any(absorbed) {
            return inputs.iter().copied().filter(|gate| !absorbed(gate)).collect();
        }
        inputs
    }

    fn share(&mut self, kind: Kind, inputs: &[Gate]) -> Gate {
        let last = match *inputs {
            [] if kind == Kind::And => return Gate::TRUE,
            [] => return Gate::FALSE,
            [only] => return only,
            [.., last] => last.index(),
        };
        self.first_fed.resize(self.len(), Gate::FALSE);
        let new = Gate(self.len() as u32);
        let is_it = |gate: Gate| self.kinds[gate.index()] == kind && self.inputs[gate.index()] == *inputs;
        let known = match &mut self.first_fed[last] {
            first if *first == Gate::FALSE || is_it(*first) => first,
            _ => self.shared.entry(FxBuildHasher.hash_one((kind, inputs))).or_default(),
        };
        if is_it(*known) {
            return *known;
        }
        *known = new;
        self.push(kind, inputs.iter().copied())
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn common_factors_are_pulled_out_and_absorbed_inputs_dropped() {
        let mut circuit = Circuit::default();
        let [z, x, y] = [(); 3].map(|()| circuit.new_var());
        let (zx, zy, either) = (circuit.and(z, x), circuit.and(z, y), circuit.or(x, y));
        assert_eq!(circuit.or(zx, zy), circuit.and(z, either));
        assert_eq!(circuit.or(zx, z), z);
        assert_eq!(circuit.and(either, x), x);
    }
}
