//! The market as it stands: rankings looked up, withdrawals taken out, and priors revised.

use std::borrow::Cow;

use itertools::Itertools;

use super::LiveOptions;
use super::amendment::{Amendment, amended};
use super::revision::{Revision, believe, refusal};
use super::withdrawn::{Withdrawn, listed_pair};
use crate::market::{AgentId, ByAgent, BySide, Market, PairId, PairSet, Side, Slot, described};
use crate::{Error, Rankings, Result};

pub(super) struct Situation<'a> {
    /// The market as it was given, which `withdrawn` is about.
    pub given: &'a Market,
    /// With the priors that are taken for facts. Agents have their given ids, but slots and pairs may not.
    pub market: Cow<'a, Market>,
    /// Where the priors are in doubt, `market` has none, and this has them on the same slots.
    pub impressions: Option<Cow<'a, Market>>,
    /// The slots that each agent has ranked, best first. They fit its prior in `market`.
    pub met: ByAgent<Vec<Slot>>,
    /// The interviews that the forms asked for, if they count against limits until a no-show is reported.
    pub asked: PairSet,
    pub withdrawn: Withdrawn,
    pub revisions: Vec<Revision>,
}

impl<'a> Situation<'a> {
    pub fn new(given: &'a Market, rankings: &Rankings, options: &LiveOptions) -> Result<Self> {
        let mut met = look_up(given, rankings)?;
        let withdrawn = Withdrawn::look_up(given, rankings, &met)?;
        let mut amendments = Vec::new();
        let mut revisions = Vec::new();
        for (side, id) in given.all_ids() {
            let agent = given.agent(side, id);
            let stays = |slot: Slot| !withdrawn.pairs.contains(agent.list[slot].pair);
            let ranking = &mut met[(side, id)];
            ranking.retain(|&slot| stays(slot));
            if agent.prior.contradiction(ranking).is_some() {
                let mut revision = Revision::new(given, side, id, ranking);
                if !options.doubts_priors() {
                    let needs_tiers = agent.capacity > 1 && options.goal.favoured() == Some(side);
                    let (amendment, merged_tiers) = believe(&agent.prior, ranking, &stays, needs_tiers);
                    revision.merged_tiers = merged_tiers;
                    amendments.push(((side, id), amendment));
                }
                revisions.push(revision);
            }
            let is_amended = amendments.last().is_some_and(|(last, _)| *last == (side, id));
            if !is_amended && !(0..agent.list.len()).all(stays) {
                amendments.push(((side, id), Amendment::keeping(&agent.prior, &stays)));
            }
        }
        if !revisions.is_empty() && !options.revise && !options.doubts_priors() {
            return Err(refusal(&revisions));
        }
        let mut market = Cow::Borrowed(given);
        if !amendments.is_empty() {
            market = Cow::Owned(amended(given, amendments.into_iter().collect())?);
            met = given.by_agent(|side, id| {
                let moved = |&slot: &Slot| slot_of(&market, side, id, given.agent(side, id).list[slot].agent);
                met[(side, id)].iter().filter_map(moved).collect()
            });
        }
        let blank = options.doubts_priors().then(|| Cow::Owned(market.without_priors()));
        let impressions = blank.map(|blank| std::mem::replace(&mut market, blank));
        let asked = PairSet::of(&market, []);
        let mut situation = Self { given, market, impressions, met, asked, withdrawn, revisions };
        for pair in rankings.carried.asked.iter().filter(|_| options.may_ration()) {
            if let Some(pair) = situation.remaining(listed_pair(given, pair)?) {
                situation.asked.set(pair, true);
            }
        }
        Ok(situation)
    }

    /// A given pair's id in `market`, unless it is gone.
    pub fn remaining(&self, given: PairId) -> Option<PairId> {
        let [(_, employer), (_, applicant)] = self.given.agents_of(given);
        self.market.pair_of(employer, applicant)
    }
}

/// The slots in each agent's ranking.
fn look_up(market: &Market, rankings: &Rankings) -> Result<ByAgent<Vec<Slot>>> {
    let mut orders = market.by_agent(|_, _| Vec::new());
    for side in Side::BOTH {
        let mut spellings: Vec<Option<&str>> = vec![None; market.side(side).len()];
        for (name, ranking) in rankings.side(side) {
            let file = rankings.carried.files.get(&(side, name.clone()));
            let in_its_file = |error| file.into_iter().fold(error, Error::in_file);
            let id = market.find(side, name).map_err(in_its_file)?;
            let order = match spellings[id.index()].replace(name) {
                Some(other) => Err(Error::input(format!("it is also \"{other}\""), "merge the two rankings")),
                None => slots_named(market, side, id, ranking),
            };
            orders[(side, id)] = order.map_err(|error| in_its_file(error.at(described(side, name))))?;
        }
    }
    Ok(orders)
}

fn slots_named(market: &Market, side: Side, id: AgentId, ranking: &[String]) -> Result<Vec<Slot>> {
    let slots: Vec<Slot> = ranking.iter().map(|name| slot_named(market, side, id, name)).try_collect()?;
    if let Some(&slot) = slots.iter().duplicates().next() {
        let name = market.name_at(market.agent(side, id).list[slot].pair, side.other());
        return Err(Error::input(format!("\"{name}\" is ranked twice"), "keep one of the two"));
    }
    Ok(slots)
}

fn slot_named(market: &Market, side: Side, id: AgentId, candidate: &str) -> Result<Slot> {
    slot_of(market, side, id, market.find(side.other(), candidate)?).ok_or_else(|| {
        Error::input(
            format!("the ranking has \"{candidate}\", who is not in this agent's list in the market"),
            "rank only listed candidates: remove the name here, or add it to the market",
        )
    })
}

fn slot_of(market: &Market, side: Side, id: AgentId, candidate: AgentId) -> Option<Slot> {
    let mut agents = BySide([id; 2]);
    agents[side.other()] = candidate;
    let pair = market.pair_of(agents[Side::Employer], agents[Side::Applicant])?;
    market.ends(pair).slot(side)
}
