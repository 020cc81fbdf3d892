//! Withdrawals and unacceptable pairs, with their names looked up.

use itertools::Itertools;

use crate::market::{ByAgent, Market, PairId, PairSet, Side, Slot};
use crate::{Error, Pair, Rankings, Result, Withdrawals};

pub(super) struct Withdrawn {
    pub agents: ByAgent<bool>,
    /// Every pair that is gone: withdrawn, by itself or with one of its two, or found unacceptable.
    pub pairs: PairSet,
    /// Each withdrawal once, spelled as in the market.
    pub names: Withdrawals,
    /// The unacceptable pairs among the agents who stay, sorted, each with a side that says so.
    pub unacceptable: Vec<(PairId, Side)>,
    /// The pairs that are gone but have met, which count against caps and the budget.
    pub spent: PairSet,
}

impl Withdrawn {
    /// `met` has all that each agent has ranked.
    pub fn look_up(market: &Market, rankings: &Rankings, met: &ByAgent<Vec<Slot>>) -> Result<Self> {
        let mut gone = Self::find_all(market, &rankings.withdrawn).map_err(|error| error.at("withdrawn"))?;
        for given in &rankings.unacceptable {
            let pair = listed_pair(market, &given.pair()).map_err(|error| error.at("unacceptable"))?;
            gone.spent.set(pair, true);
            gone.pairs.set(pair, true);
            if !market.agents_of(pair).iter().any(|&agent| gone.agents[agent]) {
                gone.unacceptable.push((pair, given.side()));
            }
        }
        gone.unacceptable = gone.unacceptable.into_iter().sorted().dedup().collect();
        // A name that the market no longer has took part in nothing that still counts.
        let lapsed = rankings.carried.lapsed.iter().filter_map(|pair| market.find_pair(pair).ok()?);
        let ranked = market.all_ids().flat_map(|(side, id)| {
            met[(side, id)].iter().map(move |&slot| market.agent(side, id).list[slot].pair)
        });
        for pair in lapsed.chain(ranked).filter(|&pair| gone.pairs.contains(pair)) {
            gone.spent.set(pair, true);
        }
        Ok(gone)
    }

    pub fn turned_down_by(&self, pair: PairId) -> Option<Side> {
        let first = self.unacceptable.partition_point(|&(other, _)| other < pair);
        self.unacceptable.get(first).filter(|found| found.0 == pair).map(|found| found.1)
    }

    pub fn unacceptable_pairs(&self) -> usize {
        self.unacceptable.iter().dedup_by(|x, y| x.0 == y.0).count()
    }

    fn find_all(market: &Market, given: &Withdrawals) -> Result<Self> {
        let (mut agents, mut names) = (market.by_agent(|_, _| false), Withdrawals::default());
        for side in Side::BOTH {
            for name in given.side(side) {
                let id = market.find(side, name)?;
                if !std::mem::replace(&mut agents[(side, id)], true) {
                    names.side_mut(side).push(market.agent(side, id).name.clone());
                }
            }
        }
        let mut pairs = PairSet::of(market, []);
        for pair in &given.pairs {
            pairs.set(listed_pair(market, pair)?, true);
        }
        names.pairs = market.all_named(pairs.iter());
        for pair in
            market.pair_ids().filter(|&pair| market.agents_of(pair).iter().any(|&agent| agents[agent]))
        {
            pairs.set(pair, true);
        }
        Ok(Self { agents, pairs, names, unacceptable: Vec::new(), spent: PairSet::of(market, []) })
    }
}

pub(super) fn listed_pair(market: &Market, pair: &Pair) -> Result<PairId> {
    let unlisted = || {
        Error::input(
            format!("neither of the pair {pair} lists the other"),
            "check the two names, or remove the pair",
        )
    };
    market.find_pair(pair)?.ok_or_else(unlisted)
}
