//! A hash of all that the minimum depends on. It goes by names, so that every release finds the same.

use itertools::Itertools;
use sha2::{Digest, Sha256};

use crate::Terms;
use crate::market::{BySide, Market, Profile, Side};

pub(super) fn question(market: &Market, truth: &Profile, terms: Terms) -> String {
    let mut hash = Hash::default();
    hash.text(&terms.goal.to_string());
    hash.numbers([u64::from(terms.diligent)]);
    hash.text(&market.scale().cost(1).to_string());
    let by_name = BySide::from_fn(|side| {
        market.ids(side).sorted_by_key(|&id| &market.agent(side, id).name).collect_vec()
    });
    for side in Side::BOTH {
        hash.numbers([by_name[side].len() as u64]);
        for &id in &by_name[side] {
            let (agent, ranks) = (market.agent(side, id), truth.ranks(side, id));
            let comparisons = agent.prior.comparisons();
            hash.text(&agent.name);
            hash.numbers([agent.capacity, agent.list.len(), comparisons.len()].map(|count| count as u64));
            for &slot in truth.order(side, id) {
                let pair = agent.list[slot].pair;
                hash.text(market.name_at(pair, side.other()));
                hash.numbers([
                    agent.prior.tier(slot) as u64,
                    market.price(pair),
                    market.is_held(pair).into(),
                ]);
            }
            for (better, worse) in comparisons.iter().map(|&(x, y)| (ranks[x], ranks[y])).sorted() {
                hash.numbers([better as u64, worse as u64]);
            }
        }
    }
    hex(&hash.0.finalize())
}

#[derive(Default)]
struct Hash(Sha256);

impl Hash {
    fn numbers<const N: usize>(&mut self, numbers: [u64; N]) {
        self.0.update(numbers.map(u64::to_le_bytes).as_flattened());
    }

    fn text(&mut self, text: &str) {
        self.numbers([text.len() as u64]);
        self.0.update(text);
    }
}

pub(super) fn hex(bytes: &[u8]) -> String {
    format!("{:02x}", bytes.iter().format(""))
}
