//! What the budget and the caps still allow, and what the floors still ask for.

use itertools::Itertools;

use super::LiveOptions;
use super::floors::Floors;
use super::situation::Situation;
use crate::market::{AgentId, ByAgent, Market, PairId, PairSet, Side, described};
use crate::text::{abridged, counted};
use crate::{Error, Result};

/// How many agents a message names.
const MOST_NAMED: usize = 8;

#[derive(Clone)]
pub(super) struct Allowance<'a> {
    pub market: &'a Market,
    /// How many more interviews the season may hold.
    pub budget: usize,
    /// How many more each agent may have, and must have.
    pub room: ByAgent<usize>,
    pub need: ByAgent<usize>,
}

impl<'a> Allowance<'a> {
    /// What is left after the interviews so far, with a warning for each limit that those have passed.
    pub fn left(
        situation: &'a Situation,
        held: &PairSet,
        options: &LiveOptions,
        warnings: &mut Vec<String>,
    ) -> Result<Self> {
        let (given, market) = (situation.given, &*situation.market);
        let whole = Allowance::whole(given, options)?;
        whole.check()?;
        let spent = situation.withdrawn.spent.iter().map(|pair| given.agents_of(pair));
        let spent = spent.chain(held.iter().map(|pair| market.agents_of(pair))).collect_vec();
        let mut loads = market.by_agent(|_, _| 0);
        spent.iter().flatten().for_each(|&agent| loads[agent] += 1);
        if spent.len() > whole.budget {
            warnings.push(format!(
                "{} have been held, which is over the budget of {}",
                counted(spent.len(), "interview"),
                whole.budget
            ));
        }
        let over = market.all_ids().filter(|&agent| loads[agent] > whole.room[agent]).collect_vec();
        if !over.is_empty() {
            warnings.push(format!(
                "more interviews than the cap allows have been held by {}",
                whole.names(&over)
            ));
        }
        let less_load = |limits: &ByAgent<usize>, agent| limits[agent].saturating_sub(loads[agent]);
        let need = |side, id| {
            if situation.withdrawn.agents[(side, id)] { 0 } else { less_load(&whole.need, (side, id)) }
        };
        Ok(Self {
            market,
            budget: whole.budget.saturating_sub(spent.len()),
            room: market.by_agent(|side, id| less_load(&whole.room, (side, id))),
            need: market.by_agent(need),
        })
    }

    fn whole(market: &'a Market, options: &LiveOptions) -> Result<Self> {
        let mut room = market.by_agent(|side, _| options.cap.of(side).unwrap_or(usize::MAX));
        let mut need = market.by_agent(|side, _| options.at_least.of(side).unwrap_or(0));
        for side in Side::BOTH {
            for (name, own) in options.caps.side(side) {
                let agent = (side, market.find(side, name).map_err(|error| error.at("caps"))?);
                (room[agent], need[agent]) =
                    (own.cap.unwrap_or(room[agent]), own.at_least.unwrap_or(need[agent]));
            }
        }
        Ok(Self { market, budget: options.budget.unwrap_or(usize::MAX), room, need })
    }

    /// Refuses rules that no season could keep. Only two who list each other are sent to meet for a floor.
    fn check(&self) -> Result<()> {
        if self.short().is_empty() {
            return Ok(());
        }
        let market = self.market;
        let mutual = market.pair_ids().filter(|&pair| market.ends(pair).mutual().is_some()).collect_vec();
        let mut candidates = market.by_agent(|_, _| 0);
        mutual.iter().flat_map(|&pair| market.agents_of(pair)).for_each(|agent| candidates[agent] += 1);
        let above = |limits: &ByAgent<usize>| {
            market.all_ids().filter(|&agent| self.need[agent] > limits[agent]).collect_vec()
        };
        let fewest = Floors::fewest(self, &mutual);
        let (over_cap, over_list) = (above(&self.room), above(&candidates));
        let (cause, fix) = if !over_cap.is_empty() {
            (
                format!("--at-least is above --cap for {}", self.names(&over_cap)),
                "lower the floor, or raise the cap",
            )
        } else if !over_list.is_empty() {
            let cause = format!(
                "--at-least is more than the candidates who list them back for {}",
                self.names(&over_list)
            );
            (cause, "lower the floor, for all or for these in the column at_least of --caps")
        } else if !fewest.short.is_empty() {
            let cause = format!(
                "under the others' --cap, too few interviews are left for the --at-least of {}",
                self.names(&fewest.short)
            );
            (cause, "lower the floors, or raise the caps of the other side")
        } else if fewest.pairs.len() > self.budget {
            let cause = format!(
                "--at-least takes {}, and the --budget is {}",
                counted(fewest.pairs.len(), "interview"),
                self.budget
            );
            (cause, "lower the floors, or raise the budget")
        } else {
            return Ok(());
        };
        Err(Error::input(format!("the rules cannot all hold: {cause}"), fix))
    }

    /// The agents who are below their floors.
    pub fn short(&self) -> Vec<(Side, AgentId)> {
        self.market.all_ids().filter(|&agent| self.need[agent] > 0).collect()
    }

    /// Those of them who would still be short, even if the `offers` were spent on nothing but floors.
    pub fn out_of_reach(&self, offers: impl Iterator<Item = PairId>) -> Vec<(Side, AgentId)> {
        let mut left = self.clone();
        if !self.short().is_empty() {
            Floors::fewest(self, &offers.collect_vec())
                .pairs
                .into_iter()
                .for_each(|pair| _ = left.spend(pair));
        }
        left.short()
    }

    pub fn names(&self, agents: &[(Side, AgentId)]) -> String {
        abridged(
            agents.iter().map(|&(side, id)| described(side, &self.market.agent(side, id).name)),
            MOST_NAMED,
        )
    }

    /// Spends an interview, if the budget and both agents have room for it.
    pub fn spend(&mut self, pair: PairId) -> bool {
        let agents = self.market.agents_of(pair);
        if self.budget == 0 || agents.iter().any(|&agent| self.room[agent] == 0) {
            return false;
        }
        self.budget -= 1;
        for agent in agents {
            self.room[agent] -= 1;
            self.need[agent] = self.need[agent].saturating_sub(1);
        }
        true
    }

    /// What would be left after these interviews, if they are all allowed.
    pub fn after(&self, pairs: &[PairId]) -> Option<Self> {
        let mut left = self.clone();
        pairs.iter().all(|&pair| left.spend(pair)).then_some(left)
    }

    /// The same, where no agent plans for more than the rounds that are left can hold, unless for its floor.
    pub fn in_time(&self, options: &LiveOptions) -> Self {
        let most = |side, id| options.most_in_time(side).unwrap_or(usize::MAX).max(self.need[(side, id)]);
        Self {
            room: self.market.by_agent(|side, id| self.room[(side, id)].min(most(side, id))),
            ..self.clone()
        }
    }
}
