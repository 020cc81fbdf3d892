//! All stable matchings at once, as the rotations that lead from the employer-optimal one (Gusfield
//! and Irving, 1989).
//!
//! In a stable matching, let each full employer point to the best applicant below its partners who
//! would leave her own employer for it. A cycle of these pointers is a *rotation*: moving every
//! applicant on it gives another stable matching. Every stable matching is reached by some of the
//! rotations, and any way down to the applicant-optimal matching meets each of them once.

use crate::market::{AgentId, Market, Matching, PairId, Profile, Side};

#[derive(Debug)]
pub(super) struct Rotation {
    pub formed: Vec<PairId>,
    pub parted: Vec<PairId>,
}

impl Rotation {
    /// Applicants only gain by rotations, so it is applied when one of its own has done as well.
    pub fn is_applied_in(&self, market: &Market, truth: &Profile, stable: &Matching) -> bool {
        let ends = market.ends(self.formed[0]);
        let applicant = ends.agent(Side::Applicant);
        let rank = |slot: usize| truth.ranks(Side::Applicant, applicant)[slot];
        let partner = stable.partners(Side::Applicant, applicant).first().copied();
        partner.map(rank) <= ends.slot(Side::Applicant).map(rank)
    }
}

/// The matchings to choose from.
#[derive(Debug)]
pub(super) struct Lattice {
    pub first: Matching,
    /// In an order in which all can be applied.
    pub rotations: Vec<Rotation>,
}

impl Lattice {
    pub fn single(first: Matching) -> Self {
        Self { first, rotations: Vec::new() }
    }

    /// Takes time linear in the lists, however many stable matchings there are.
    pub fn whole(market: &Market, truth: &Profile) -> Self {
        let first = Matching::optimal(market, truth, Side::Employer);
        let mut descent = Descent::new(market, truth, &first);
        market.ids(Side::Employer).for_each(|employer| descent.exhaust(employer));
        Self { rotations: descent.rotations, first }
    }

    pub fn matching(&self, market: &Market, is_applied: impl Fn(usize) -> bool) -> Matching {
        let mut pairs = self.first.pairs().clone();
        for (_, rotation) in self.rotations.iter().enumerate().filter(|&(index, _)| is_applied(index)) {
            rotation.formed.iter().for_each(|&pair| pairs.set(pair, true));
            rotation.parted.iter().for_each(|&pair| pairs.set(pair, false));
        }
        Matching::new(market, pairs)
    }
}

struct Descent<'a> {
    market: &'a Market,
    truth: &'a Profile,
    /// Each applicant's present pair.
    held: Vec<Option<PairId>>,
    /// The rank from which each employer looks on; `None` once it is in no further rotation.
    next: Vec<Option<usize>>,
    /// Where each employer stands on the path of pointers being followed.
    on_path: Vec<Option<usize>>,
    rotations: Vec<Rotation>,
}

impl<'a> Descent<'a> {
    fn new(market: &'a Market, truth: &'a Profile, first: &Matching) -> Self {
        let mut held = vec![None; market.side(Side::Applicant).len()];
        first
            .pairs()
            .iter()
            .for_each(|pair| held[market.ends(pair).agent(Side::Applicant).index()] = Some(pair));
        let below_partners = |id: AgentId| {
            let ranks = first
                .partners(Side::Employer, id)
                .iter()
                .map(|&slot| truth.ranks(Side::Employer, id)[slot] + 1);
            ranks.max().filter(|_| first.is_full(market, Side::Employer, id))
        };
        let next: Vec<_> = market.ids(Side::Employer).map(below_partners).collect();
        Self { market, truth, held, on_path: vec![None; next.len()], next, rotations: Vec::new() }
    }

    /// Applies rotations until `start` is in no further one.
    fn exhaust(&mut self, start: AgentId) {
        // Each step is an employer's pointer: the pair it would form, and the pair that would part.
        let mut path: Vec<(PairId, PairId)> = Vec::new();
        let employer_of = |pair: PairId| self.market.ends(pair).agent(Side::Employer);
        loop {
            let employer = path.last().map_or(start, |&(_, parted)| employer_of(parted));
            if let Some(from) = self.on_path[employer.index()] {
                let (formed, parted): (Vec<_>, Vec<_>) = path.drain(from..).unzip();
                for &pair in &formed {
                    self.held[self.market.ends(pair).agent(Side::Applicant).index()] = Some(pair);
                    self.on_path[employer_of(pair).index()] = None;
                }
                self.rotations.push(Rotation { formed, parted });
                // The pointer into the cycle may aim at an applicant who has just moved.
                if let Some((pair, _)) = path.pop() {
                    self.on_path[employer_of(pair).index()] = None;
                }
            } else if let Some(step) = self.pointer(employer) {
                self.on_path[employer.index()] = Some(path.len());
                path.push(step);
            } else {
                // Whoever points at an employer that never moves again never moves again.
                for stuck in path.iter().map(|&(pair, _)| employer_of(pair)).chain([employer]) {
                    (self.next[stuck.index()], self.on_path[stuck.index()]) = (None, None);
                }
                return;
            }
        }
    }

    fn pointer(&mut self, employer: AgentId) -> Option<(PairId, PairId)> {
        let next = self.next[employer.index()].as_mut()?;
        loop {
            let &slot = self.truth.order(Side::Employer, employer).get(*next)?;
            let candidate = self.market.agent(Side::Employer, employer).list[slot];
            let ranks = self.truth.ranks(Side::Applicant, candidate.agent);
            let rank = |pair: PairId| self.market.ends(pair).slot(Side::Applicant).map(|slot| ranks[slot]);
            if rank(candidate.pair).is_some() {
                // An unmatched applicant stays so, and would block any move below her.
                let held = self.held[candidate.agent.index()]?;
                if rank(candidate.pair) < rank(held) {
                    return Some((candidate.pair, held));
                }
            }
            *next += 1;
        }
    }
}
