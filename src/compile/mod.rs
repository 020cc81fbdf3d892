//! A market as a [`Problem`], and a solution back as interviews. `docs/encoding.md` has the argument.

mod formula;
mod knowledge;
mod optimality;
mod rotations;
mod stability;

pub(crate) use formula::{Formula, Literal, literal_of_interview, true_literal};
use knowledge::Compiler;
use rotations::Lattice;

use crate::market::{Market, Matching, PairId, PairSet, Profile};
use crate::problem::{Cost, Problem, Var};
use crate::stop::Stop;
use crate::{Result, Terms};

/// What the interviews cost.
#[derive(Clone, Copy)]
pub(crate) struct Prices<'a> {
    market: &'a Market,
    held: Option<&'a PairSet>,
    /// In place of the market's own.
    others: Option<&'a dyn Fn(PairId) -> Cost>,
}

impl<'a> Prices<'a> {
    pub fn of(market: &'a Market) -> Self {
        Self { market, held: market.held(), others: None }
    }

    /// These held interviews and these prices, whatever the market says.
    pub fn given(market: &'a Market, held: &'a PairSet, price: &'a dyn Fn(PairId) -> Cost) -> Self {
        Self { market, held: Some(held), others: Some(price) }
    }

    fn of_pair(self, pair: PairId) -> Cost {
        match self.others {
            _ if self.held.is_some_and(|held| held.contains(pair)) => 0,
            Some(price) => price(pair),
            None => self.market.price(pair),
        }
    }
}

/// What the variables of a compiled problem mean.
#[derive(Debug)]
pub(crate) struct Legend {
    /// Interviews that every certificate has, the held ones too. Their cost is the problem's constant.
    pub forced: PairSet,
    /// The other interviews that the problem mentions, each with its variable.
    pub interviews: Vec<(Var, PairId)>,
    lattice: Lattice,
    /// For each rotation of the lattice, the variables for "not applied" and "applied".
    choices: Vec<(Var, Var)>,
    vars: usize,
}

/// The problem whose optimum is the cost of a minimum certificate.
/// `None` if stopped first.
pub(crate) fn compile(
    market: &Market,
    truth: &Profile,
    terms: Terms,
    prices: Prices,
    stop: &Stop,
) -> Option<(Problem, Legend)> {
    let lattice = match terms.goal.favoured() {
        Some(side) => Lattice::single(Matching::optimal(market, truth, side)),
        None => Lattice::whole(market, truth),
    };
    let mut compiler = Compiler::new(market, truth, prices);
    let refused_anyway = stability::require(&mut compiler, &lattice, terms.diligent, stop)?;
    if let Some(side) = terms.goal.favoured() {
        optimality::add_arcs(&mut compiler, &lattice.first, side, &refused_anyway[side], stop)?;
    }
    let (problem, forced, interviews) = compiler.finish();
    let legend =
        Legend { forced, interviews, lattice, choices: problem.complements.clone(), vars: problem.vars() };
    Some((problem, legend))
}

/// The same for the market's own truth, however long it takes.
pub(crate) fn compile_fully(market: &Market, terms: Terms) -> Result<(Problem, Legend)> {
    Ok(compile(market, &terms.goal.supported_truth(market)?, terms, Prices::of(market), &Stop::default())
        .expect("it is never stopped"))
}

impl Legend {
    /// The matching and the interviews that a solution stands for.
    pub fn decode(&self, market: &Market, chosen: &[bool]) -> (Matching, PairSet) {
        let mut interviews = self.forced.clone();
        self.interviews
            .iter()
            .filter(|&&(var, _)| chosen[var])
            .for_each(|&(_, pair)| interviews.set(pair, true));
        (self.lattice.matching(market, |rotation| chosen[self.choices[rotation].1]), interviews)
    }

    /// The forced interviews, and those of the `necessary` variables, which are sorted.
    pub fn with_forced(&self, necessary: &[Var]) -> PairSet {
        let mut forced = self.forced.clone();
        for &(var, pair) in &self.interviews {
            forced.set(pair, necessary.binary_search(&var).is_ok());
        }
        forced
    }

    /// The solution that a valid certificate stands for.
    pub fn encode(
        &self,
        market: &Market,
        truth: &Profile,
        matching: &Matching,
        interviews: &PairSet,
    ) -> Vec<bool> {
        let mut chosen = vec![false; self.vars];
        self.interviews.iter().for_each(|&(var, pair)| chosen[var] = interviews.contains(pair));
        for (rotation, &(no, yes)) in self.lattice.rotations.iter().zip(&self.choices) {
            chosen[if rotation.is_applied_in(market, truth, matching) { yes } else { no }] = true;
        }
        chosen
    }
}
