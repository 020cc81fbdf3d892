//! Withdrawals, with their names looked up.

use crate::market::{ByAgent, Market, PairSet, Side};
use crate::{Error, Result, Withdrawals};

pub(super) struct Withdrawn {
    pub agents: ByAgent<bool>,
    /// Every pair that is gone, by itself or with one of its two.
    pub pairs: PairSet,
    /// Each withdrawal once, spelled as in the market.
    pub names: Withdrawals,
}

impl Withdrawn {
    pub fn look_up(market: &Market, given: &Withdrawals) -> Result<Self> {
        Self::find_all(market, given).map_err(|error| error.at("withdrawn"))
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
            let Some(id) = market.find_pair(pair)? else {
                let cause = format!("neither of the pair {pair} lists the other");
                return Err(Error::input(cause, "check the two names, or remove the withdrawal"));
            };
            pairs.set(id, true);
        }
        names.pairs = market.all_named(pairs.iter());
        for pair in market.pair_ids() {
            if Side::BOTH.into_iter().any(|side| agents[(side, market.ends(pair).agent(side))]) {
                pairs.set(pair, true);
            }
        }
        Ok(Self { agents, pairs, names })
    }
}
