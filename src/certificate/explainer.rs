//! What goes wrong without each interview of a valid certificate.
//!
//! Only two agents know less without an interview, so the test is not run again on the whole market.
//! A pair that could block is one of theirs, and a cycle begins near them.

use itertools::Itertools;

use super::checker::{Checker, Failure, Move, moves_in_a_cycle, worst_of};
use crate::market::{ByAgent, BySide, Knowledge, PairId, Side};
use crate::stop::Stop;

/// For each interview in order, what `describe` makes of the failure without it, or of there being none.
///
/// An entry is `None` if `stop` came first, or if the searches for cycles had read `most_steps` entries of
/// lists. Such a search can cover the whole market, so all other reasons are found before any is made.
pub(crate) fn without_each<T>(
    checker: Checker,
    stop: &Stop,
    most_steps: usize,
    describe: impl Fn(PairId, Option<Failure>) -> T,
) -> Vec<Option<T>> {
    let interviews = checker.interviews.iter().collect_vec();
    let mut found = interviews.iter().map(|_| None).collect_vec();
    let (mut explainer, mut open) = (Explainer::new(checker), Vec::new());
    for (place, &pair) in interviews.iter().enumerate().take_while(|_| !stop.is_due()) {
        if let Some(blocking) = explainer.without(pair, |explainer, _| explainer.blocking_pair(pair)) {
            found[place] = Some(describe(pair, Some(Failure::MayBlock(blocking))));
            continue;
        }
        let Checker { terms, matching, .. } = explainer.checker;
        let not_met = (terms.diligent && matching.pairs().contains(pair)).then_some(Failure::NotMet(pair));
        open.extend(terms.goal.favoured().map(|favoured| (not_met.is_some(), place, favoured)));
        if not_met.is_some() || terms.goal.favoured().is_none() {
            found[place] = Some(describe(pair, not_met));
        }
    }
    // Those that diligence already explains come last.
    open.sort_unstable();
    for (is_explained, place, favoured) in open {
        if explainer.steps >= most_steps || stop.is_due() {
            break;
        }
        let pair = interviews[place];
        let cycle =
            explainer.without(pair, |explainer, is_slight| explainer.cycle(pair, favoured, is_slight));
        if cycle.is_some() || !is_explained {
            found[place] = Some(describe(pair, cycle.map(Failure::MayImprove)));
        }
    }
    found
}

struct Explainer<'a> {
    checker: Checker<'a>,
    /// The pairs of each agent's list that would block but for its own refusal.
    refused_alone: ByAgent<Vec<PairId>>,
    /// During a search for a cycle, the number of each vertex that it has reached.
    numbers: Vec<Option<usize>>,
    /// The entries of lists that those searches have read, and the arcs that they have followed.
    steps: usize,
}

impl<'a> Explainer<'a> {
    fn new(checker: Checker<'a>) -> Self {
        let Checker { market, matching, .. } = checker;
        let refused_alone = market.by_agent(|side, id| {
            let agent = market.agent(side, id);
            let pairs = agent.list.iter().map(|candidate| candidate.pair).filter(|&pair| {
                !matching.pairs().contains(pair)
                    && market.ends(pair).mutual().is_some()
                    && !checker.refuses(side.other(), pair)
            });
            // Under tiers, a forgotten partner puts the first of them in doubt if it does any.
            pairs.take(if agent.prior.is_tiers() { 1 } else { usize::MAX }).collect()
        });
        Self { numbers: vec![None; checker.vertices()], checker, refused_alone, steps: 0 }
    }

    /// Takes a `look` while both ends have forgotten this interview. It is told for which of them the loss
    /// is slight: the agent has tiers, so only the other's place is in doubt, and its worst partner stays.
    fn without<T>(&mut self, pair: PairId, look: impl FnOnce(&mut Self, BySide<bool>) -> T) -> T {
        let Checker { market, profile, matching, .. } = self.checker;
        let (ends, checker) = (market.ends(pair), &mut self.checker);
        let (mut ranks, mut knowledge, mut worst) = (Vec::new(), Vec::new(), Vec::new());
        checker.interviews.set(pair, false);
        let is_slight = BySide::from_fn(|side| {
            let (id, is_matched) = (ends.agent(side), matching.pairs().contains(pair));
            let Some(slot) = ends.slot(side) else { return true };
            let (prior, own) = (&market.agent(side, id).prior, &mut checker.knowledge[(side, id)]);
            if prior.is_tiers() {
                ranks.push((side, slot, own.forget(slot)));
            } else {
                let revealed = profile.revealed(market, side, id, &checker.interviews);
                knowledge.push((side, std::mem::replace(own, Knowledge::new(prior, &revealed))));
            }
            let own_worst = &mut checker.worst_partners[(side, id)];
            let is_slight = prior.is_tiers() && !(is_matched && own_worst.contains(&slot));
            if is_matched || !is_slight {
                let few = [&own_worst[..], &[slot]].concat();
                let partners = if is_slight { &few } else { matching.partners(side, id) };
                let now = worst_of(partners, profile.ranks(side, id), own);
                worst.push((side, std::mem::replace(own_worst, now)));
            }
            is_slight
        });
        let seen = look(self, is_slight);
        let checker = &mut self.checker;
        checker.interviews.set(pair, true);
        for (side, slot, rank) in ranks {
            checker.knowledge[(side, ends.agent(side))].recall(slot, rank);
        }
        for (side, before) in knowledge {
            checker.knowledge[(side, ends.agent(side))] = before;
        }
        for (side, before) in worst {
            checker.worst_partners[(side, ends.agent(side))] = before;
        }
        seen
    }

    fn blocking_pair(&self, forgotten: PairId) -> Option<PairId> {
        let ends = self.checker.market.ends(forgotten);
        let others = Side::BOTH.into_iter().flat_map(|side| &self.refused_alone[(side, ends.agent(side))]);
        std::iter::once(&forgotten).chain(others).copied().find(|&pair| self.checker.may_block(pair))
    }

    /// Any cycle has an arc that is newly live. That leaves one of those whom the favoured end lists, and
    /// after a slight loss it leaves or enters the other end.
    fn cycle(&mut self, forgotten: PairId, favoured: Side, is_slight: BySide<bool>) -> Option<Vec<Move>> {
        let (market, other) = (self.checker.market, favoured.other());
        let ends = market.ends(forgotten);
        let mut reached = Vec::new();
        self.number(ends.agent(other).index(), &mut reached);
        if !is_slight[favoured] {
            for candidate in &market.agent(favoured, ends.agent(favoured)).list {
                self.number(candidate.agent.index(), &mut reached);
            }
        }
        let mut arcs = Vec::new();
        while let Some(&tail) = reached.get(arcs.len()) {
            let mut out = self.checker.live_arcs(favoured, tail);
            self.steps += 1 + market.side(other).get(tail).map_or(0, |agent| agent.list.len()) + out.len();
            for (head, _) in &mut out {
                *head = self.number(*head, &mut reached);
            }
            arcs.push(out);
        }
        for vertex in reached {
            self.numbers[vertex] = None;
        }
        // One cycle reads the same, whichever interview it is the reason for.
        let mut moves = moves_in_a_cycle(&arcs)?;
        let first = moves.iter().position_min_by_key(|step| market.ends(step.takes).agent(other))?;
        moves.rotate_left(first);
        Some(moves)
    }

    fn number(&mut self, vertex: usize, reached: &mut Vec<usize>) -> usize {
        *self.numbers[vertex].get_or_insert_with(|| {
            reached.push(vertex);
            reached.len() - 1
        })
    }
}

#[cfg(test)]
mod tests {
    use std::time::Duration;

    use rand::seq::SliceRandom;
    use rand::{Rng, SeedableRng};

    use super::*;
    use crate::generate::{Family, Instance, Parameters, Recipe};
    use crate::market::{Market, Matching, PairSet, Profile};
    use crate::{Goal, Terms};

    fn generated(family: Family, size: usize, parameters: Parameters, seed: u64) -> Market {
        match (Recipe { family, size, parameters, seed }).make().unwrap() {
            Instance::Market(market) => *market,
            Instance::Graph(_) => unreachable!(),
        }
    }

    fn with_seats(capacity: usize, applicants: usize) -> Parameters {
        Parameters { capacity: Some(capacity), applicants: Some(applicants), ..Parameters::default() }
    }

    #[test]
    fn each_failure_is_the_one_that_the_whole_test_finds() {
        let families =
            [Family::IndependentTiers, Family::OneSideIgnorant, Family::PartialOrders, Family::Capacities];
        let goals = [Goal::EmployerOptimal, Goal::ApplicantOptimal, Goal::Stable];
        let (mut rng, mut kinds) = (rand_chacha::ChaCha8Rng::seed_from_u64(1), [0; 4]);
        for (seed, family, goal) in itertools::iproduct!(0..60, families, goals) {
            let (size, capacity) = (rng.random_range(2..8), rng.random_range(1..4));
            let seats = with_seats(capacity, size * capacity + rng.random_range(0..3) - 1);
            let (market, terms) =
                (&generated(family, size, seats, seed), Terms { goal, diligent: rng.random() });
            let Ok(truth) = goal.supported_truth(market) else { continue };
            let matching = Matching::optimal(market, &truth, goal.favoured().unwrap_or(Side::Employer));
            let checker = |held: &PairSet| Checker::new(market, &truth, &matching, held.clone(), terms);
            let whole_test = |held: &PairSet, pair| {
                checker(&PairSet::of(market, held.iter().filter(|&other| other != pair))).failure()
            };
            let (mut held, mut pairs) =
                (PairSet::of(market, market.pair_ids()), market.pair_ids().collect_vec());
            pairs.shuffle(&mut rng);
            for pair in pairs {
                held.set(pair, whole_test(&held, pair).is_some() || rng.random_bool(0.1));
            }
            let found = without_each(checker(&held), &Stop::default(), usize::MAX, |_, failure| failure);
            for (pair, failure) in held.iter().zip(found) {
                let kind = |failure: &Option<Failure>| match failure {
                    None => 0,
                    Some(Failure::NotMet(_)) => 1,
                    Some(Failure::MayBlock(_)) => 2,
                    Some(Failure::MayImprove(_)) => 3,
                };
                let failure = failure.unwrap();
                assert_eq!(
                    kind(&failure),
                    kind(&whole_test(&held, pair)),
                    "{family:?} {seed} {terms:?} {pair:?}"
                );
                kinds[kind(&failure)] += 1;
                let less = checker(&PairSet::of(market, held.iter().filter(|&other| other != pair)));
                match (failure, goal.favoured()) {
                    (Some(Failure::MayBlock(blocking)), _) => assert!(less.may_block(blocking)),
                    (Some(Failure::MayImprove(moves)), Some(favoured)) => {
                        let orders = less.counterexample(&Failure::MayImprove(moves)).unwrap();
                        assert_ne!(
                            Matching::optimal(market, &Profile::new(market, orders), favoured),
                            matching
                        );
                    }
                    _ => {}
                }
            }
        }
        assert!(kinds.iter().all(|&count| count > 100), "{kinds:?}");
    }

    #[test]
    fn long_lists_take_a_few_steps_for_each_interview_and_none_after_a_stop() {
        let parameters = Parameters { employer_tier_size: Some(1_000_000), ..with_seats(160, 1200) };
        let market = &generated(Family::Capacities, 5, parameters, 0);
        let truth = market.truth().unwrap();
        let matching = Matching::optimal(market, &truth, Side::Employer);
        let explained = |stop: &Stop, steps| {
            let all = PairSet::of(market, market.pair_ids());
            let checker = Checker::new(market, &truth, &matching, all, Terms::default());
            without_each(checker, stop, steps, |_, _| ()).into_iter().flatten().count()
        };
        assert_eq!(explained(&Stop::default(), 50 * 6000), 6000);
        assert_eq!(explained(&Stop::new(Some(Duration::ZERO), None), usize::MAX), 0);
    }

    /// Each of those whom the first employer hires might move to the second, and displace any of its partners.
    #[test]
    fn partners_who_were_never_met_take_few_arcs() {
        let names = (0..200).map(|number| format!("a{number}")).collect_vec();
        let employer = serde_json::json!({"truth": names, "capacity": 100});
        let applicants: serde_json::Map<_, _> =
            names.iter().map(|name| (name.clone(), ["first", "second"].into())).collect();
        let json = serde_json::json!({"employers": {"first": employer, "second": employer}, "applicants": applicants});
        let market = &Market::from_json(&json.to_string()).unwrap();
        let truth = market.truth().unwrap();
        let matching = Matching::optimal(market, &truth, Side::Employer);
        let met = PairSet::of(market, market.side(Side::Employer)[0].list.iter().map(|listed| listed.pair));
        let checker = Checker::new(market, &truth, &matching, met, Terms::default());
        let arcs = (0..checker.vertices()).map(|vertex| checker.live_arcs(Side::Employer, vertex).len());
        assert_eq!((checker.failure(), arcs.sum::<usize>()), (None, 2 * 100 + 99));
    }
}
