//! A live market with its truth out of reach: all that a policy is given.
//!
//! The only profiles to be had here are sampled ones. Each is fixed by the seed, its purpose and its
//! number, and every search is bounded by counted work, so no result depends on the threads.

use super::LiveOptions;
use super::impressions::Opinions;
use super::sampler::{Purpose, Sampler, seeded};
use super::situation::Situation;
use crate::certificate::Checker;
use crate::lazy::{LazyPolicy, Reports};
use crate::market::{AgentId, ByAgent, Market, Matching, PairId, PairSet, Profile, Side};
use crate::parallel::{cores, map_in_parallel};
use crate::solve::Scenario;
use crate::stop::Stop;
use crate::{Error, Result, Terms};

/// Where samples build on earlier ones, they are taken this many at a time, however many threads there are.
pub(super) const WAVE: usize = 8;
/// The counted work of one search after presolve, in about nanoseconds. A good certificate votes as well as
/// a minimum one, so a longer search saves no interviews.
const LEAST_WORK: u64 = 300_000;
const WORK_FOR_A_PAIR: u64 = 100;
/// The steps that one profile may spend on partial orders, so that a huge market stays quick.
const MOST_WALK_STEPS: usize = 10_000_000;
/// However large the market, a walk makes this many sweeps.
const SWEEPS_AT_ANY_SIZE: usize = 4;
/// Shuffling a list entry and matching on it takes about as long as this many steps of a walk.
const STEPS_FOR_AN_ENTRY: usize = 12;

pub(super) struct Belief<'a> {
    market: &'a Market,
    pub options: &'a LiveOptions,
    pub lazy: LazyPolicy<'a>,
    pub reports: Reports<'a>,
    /// The interviews that have taken place, whether or not both sides have reported.
    pub held: PairSet,
    /// Where the priors are in doubt, truths come from here and not from the `samplers`.
    pub opinions: Option<Opinions<'a>>,
    samplers: ByAgent<Sampler<'a>>,
    /// The most sweeps that any walk may make.
    most_sweeps: usize,
    threads: usize,
    stop: Stop,
}

impl<'a> Belief<'a> {
    pub fn new(situation: &'a Situation, options: &'a LiveOptions) -> Result<Self> {
        let (market, met) = (&*situation.market, &situation.met);
        let (lazy, mut reports) = (LazyPolicy::new(market, options.goal)?, Reports::of_orders(market, met)?);
        let half_reported = reports.partial.iter().map(|&(pair, _)| pair);
        let mut held = PairSet::of(market, reports.complete.iter().chain(half_reported));
        for pair in situation.asked.iter() {
            let owes = |&side: &Side| !held.contains(pair) && market.ends(pair).slot(side).is_some();
            reports.partial.extend(Side::BOTH.into_iter().filter(owes).map(|side| (pair, side)));
            held.set(pair, true);
        }
        let (stop, threads) =
            (Stop::new(None, options.interrupt.clone()), options.threads.unwrap_or_else(cores));
        let learn = |first| {
            Opinions::learn(first, met, options.reliability, options.seed, threads, &stop).ok_or_else(stopped)
        };
        let opinions = situation.impressions.as_deref().map(learn).transpose()?;
        let samplers =
            market.by_agent(|side, id| Sampler::new(&market.agent(side, id).prior, &met[(side, id)]));
        let most_sweeps = (MOST_WALK_STEPS / walk_steps(&samplers, 1).max(1)).max(SWEEPS_AT_ANY_SIZE);
        Ok(Self { market, options, lazy, reports, held, opinions, samplers, most_sweeps, threads, stop })
    }

    pub fn possible_interviews(&self) -> usize {
        self.market.possible_interviews()
    }

    pub fn pair_ids(&self) -> impl Iterator<Item = PairId> + use<> {
        self.market.pair_ids()
    }

    pub fn all_ids(&self) -> impl Iterator<Item = (Side, AgentId)> + use<> {
        self.market.all_ids()
    }

    pub fn agents(&self, pair: PairId) -> [(Side, AgentId); 2] {
        self.market.agents_of(pair)
    }

    pub fn cost(&self, pair: PairId) -> u64 {
        self.market.price(pair)
    }

    pub fn by_agent<T>(&self, value: impl FnMut(Side, AgentId) -> T) -> ByAgent<T> {
        self.market.by_agent(value)
    }

    /// Whether Lazy Gale-Shapley holds only interviews that every diligent certificate has.
    pub fn is_lazy_optimal(&self) -> bool {
        self.lazy.is_guaranteed(self.market)
    }

    /// The matching that the goal asks for. If any stable one will do, the employers' best.
    pub fn optimal(&self, profile: &Profile) -> Matching {
        Matching::optimal(self.market, profile, self.options.proposing())
    }

    /// The matching with which the season would close after these interviews.
    pub fn closing(&self, profile: &Profile, interviews: &PairSet) -> Matching {
        Matching::optimal_among(self.market, profile, self.options.proposing(), |pair| {
            interviews.contains(pair)
        })
    }

    pub fn blocking_pairs(&self, profile: &Profile, matching: &Matching) -> Vec<PairId> {
        matching.blocking_pairs(self.market, profile)
    }

    /// The pairs who would be matched at such a close, and those who would block it.
    pub fn at_stake(&self, profile: &Profile, interviews: &PairSet) -> Vec<PairId> {
        let matching = self.closing(profile, interviews);
        matching.pairs().iter().chain(self.blocking_pairs(profile, &matching)).collect()
    }

    /// The interviews that are held, and these.
    pub fn held_with(&self, more: impl IntoIterator<Item = PairId>) -> PairSet {
        PairSet::of(self.market, self.held.iter().chain(more))
    }

    /// The pairs who list each other and have not met.
    pub fn unmet(&self) -> impl Iterator<Item = PairId> {
        self.pair_ids().filter(|&pair| !self.held.contains(pair) && self.market.ends(pair).mutual().is_some())
    }

    /// The matchings to try for the goal. If any stable one will do, the two extremes.
    pub fn extremes(&self, profile: &Profile) -> impl Iterator<Item = Matching> {
        let favoured = self.options.goal.favoured();
        let sides = Side::BOTH.into_iter().filter(move |&side| favoured.is_none_or(|only| only == side));
        sides.map(move |side| Matching::optimal(self.market, profile, side))
    }

    /// The checker's verdict on these interviews, were they to reveal this profile.
    pub fn proves(&self, profile: &Profile, matching: &Matching, interviews: &PairSet, terms: Terms) -> bool {
        Checker::new(self.market, profile, matching, interviews.clone(), terms).failure().is_none()
    }

    /// A cheap diligent certificate for a sampled truth, within a small budget. The `held` interviews are free.
    pub fn certificate(
        &self,
        truth: &Profile,
        held: &PairSet,
        price: &dyn Fn(PairId) -> u64,
    ) -> Result<(Matching, PairSet)> {
        let terms = Terms::diligent(self.options.goal);
        let scenario = Scenario { market: self.market, profile: truth, terms, held, price };
        let work = LEAST_WORK.max(WORK_FOR_A_PAIR * self.possible_interviews() as u64);
        scenario.solve(work, self.options.seed, &self.stop)
    }

    /// Reports in which these interviews have revealed a sampled truth.
    pub fn imagined(&self, truth: Profile, interviews: PairSet) -> Reports<'a> {
        Reports::of_profile(self.market, truth, interviews)
    }

    /// The work of drawing one truth and matching on it, in steps of a walk.
    pub fn steps_in_a_draw(&self) -> usize {
        let agents = self.samplers.0.0.iter().map(Vec::len).sum::<usize>();
        walk_steps(&self.samplers, self.most_sweeps)
            + STEPS_FOR_AN_ENTRY * 2 * (self.possible_interviews() + 2 * agents)
    }

    /// Draws the truths of these numbers and examines each, on all threads. The results are in order.
    pub fn examine<T: Send>(
        &self,
        purpose: Purpose,
        numbers: std::ops::Range<usize>,
        examine: impl Fn(Profile) -> Result<T> + Sync,
    ) -> Result<Vec<T>> {
        let work = |number| examine(self.draw(purpose, number));
        let results = map_in_parallel(numbers, self.threads, &self.stop, work, |_| ());
        self.check_not_stopped()?;
        results.into_iter().collect()
    }

    pub fn check_not_stopped(&self) -> Result<()> {
        if self.stop.is_due() { Err(stopped()) } else { Ok(()) }
    }

    fn draw(&self, purpose: Purpose, number: usize) -> Profile {
        let mut rng = seeded(self.options.seed, self.held.len(), purpose, number);
        let order = |side, id| match &self.opinions {
            Some(opinions) => opinions.draw(number, side, id, &mut rng),
            None => self.samplers[(side, id)].draw(self.most_sweeps, &mut rng),
        };
        Profile::new(self.market, self.by_agent(order))
    }
}

fn stopped() -> Error {
    Error::stopped("ask again with the same rankings")
}

fn walk_steps(samplers: &ByAgent<Sampler>, most_sweeps: usize) -> usize {
    samplers.0.0.iter().flatten().map(|sampler| sampler.steps(most_sweeps)).sum()
}
