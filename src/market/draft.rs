//! A market as it was written down, and the one place where that is validated.
//!
//! Every reader and generator fills a [`Draft`]. A name may be used before it is defined, so lists
//! hold [`Symbol`]s, which [`Draft::finish`] resolves once each.

use itertools::Itertools;
use rustc_hash::FxHashMap;

use super::names::Directory;
use super::prior::inverse;
use super::{Agent, AgentId, ByAgent, BySide, Candidate, Ends, Market, PairId, Prior, Side, Slot, described};
use crate::{Error, Result};

/// The most agents on one side.
pub(crate) const MAX_AGENTS: usize = 2_000_000;
/// The most list entries in a market, both sides together.
pub(crate) const MAX_LISTED: usize = 50_000_000;
/// A partial order takes the square of its length in bits; this is 512 MiB for a whole market.
const MAX_ORDER_BITS: u64 = 1 << 32;

/// A name as spelled somewhere in the input.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Symbol(u32);

/// One agent, with the keys of the JSON format.
#[derive(Clone, Debug, Default)]
pub(crate) struct AgentDraft {
    pub name: String,
    pub capacity: Option<usize>,
    pub tiers: Option<Vec<Vec<Symbol>>>,
    pub above: Vec<(Symbol, Symbol)>,
    pub truth: Option<Vec<Symbol>>,
    /// Where a line-based file defines the agent, for errors.
    pub line: Option<usize>,
}

#[derive(Clone, Debug, Default)]
pub(crate) struct Draft {
    pub name: Option<String>,
    pub comment: Option<String>,
    pub agents: BySide<Vec<AgentDraft>>,
    /// The file that a side comes from, where each has its own, for errors.
    pub files: BySide<Option<String>>,
    /// Short names are keyed by their bytes, which saves following a pointer for each mention.
    short_symbols: FxHashMap<[u8; 12], Symbol>,
    long_symbols: FxHashMap<Box<str>, Symbol>,
    spellings: Vec<Box<str>>,
}

impl Draft {
    /// The symbol for a name. Which side it means depends on whose list it is in.
    pub fn symbol(&mut self, name: &str) -> Symbol {
        let mut new_symbol = || {
            self.spellings.push(name.into());
            Symbol(self.spellings.len() as u32 - 1)
        };
        let mut key = [name.len() as u8; 12];
        match key[1..].get_mut(..name.len()) {
            Some(room) => {
                room.copy_from_slice(name.as_bytes());
                *self.short_symbols.entry(key).or_insert_with(new_symbol)
            }
            None => match self.long_symbols.get(name) {
                Some(&symbol) => symbol,
                None => *self.long_symbols.entry(name.into()).or_insert(new_symbol()),
            },
        }
    }

    pub fn finish(self) -> Result<Market> {
        self.check_size()?;
        let directories = BySide::try_from_fn(|side| self.directory(side))?;
        let Self { name, comment, agents: mut drafts, files, spellings, .. } = self;
        let mut agents = ByAgent(BySide::try_from_fn(|side| {
            let mut resolver = Resolver::new(side, &directories[side.other()], &spellings);
            std::mem::take(&mut drafts[side])
                .into_iter()
                .map(|draft| resolver.agent(&draft).map_err(|error| located(error, side, &draft, &files)))
                .collect::<Result<Vec<Agent>>>()
        })?);
        let pairs = link_pairs(&mut agents);
        Ok(Market { name, comment, agents, directories, pairs, pricing: Default::default() })
    }

    fn check_size(&self) -> Result<()> {
        let (mut listed, mut order_bits) = (0, 0_u64);
        for draft in self.agents.0.iter().flatten() {
            let in_tiers = draft.tiers.iter().flatten().map(Vec::len).sum::<usize>();
            let len = in_tiers.max(draft.truth.as_ref().map_or(0, Vec::len));
            listed += len;
            if !draft.above.is_empty() {
                order_bits += (len as u64).pow(2);
            }
        }
        let cause = if self.agents.0.iter().any(|side| side.len() > MAX_AGENTS) {
            format!("a side has more than {MAX_AGENTS} agents")
        } else if listed > MAX_LISTED {
            format!("the lists have more than {MAX_LISTED} entries")
        } else if order_bits > MAX_ORDER_BITS {
            format!("the squared lengths of the lists with \"above\" add up to more than {MAX_ORDER_BITS}")
        } else {
            return Ok(());
        };
        Err(Error::input(cause, "that is the limit; shorten the lists or split the market"))
    }

    pub fn directory(&self, side: Side) -> Result<Directory> {
        let mut directory = Directory::default();
        for draft in &self.agents[side] {
            if !directory.define(&draft.name) {
                let error = Error::input("the name is defined twice", "merge the two or rename one");
                return Err(located(error, side, draft, &self.files));
            }
        }
        Ok(directory)
    }
}

fn located(error: Error, side: Side, draft: &AgentDraft, files: &BySide<Option<String>>) -> Error {
    let mut error = error.at(described(side, &draft.name));
    if let Some(line) = draft.line {
        error = error.at(format!("line {line}"));
    }
    match &files[side] {
        Some(file) => error.in_file(file),
        None => error,
    }
}

/// Turns the drafts of one side into agents.
struct Resolver<'a> {
    side: Side,
    candidates: &'a Directory,
    spellings: &'a [Box<str>],
    resolved: Vec<Option<AgentId>>,
    /// Where the current agent wrote each of its candidates.
    written_at: FxHashMap<AgentId, usize>,
}

impl<'a> Resolver<'a> {
    fn new(side: Side, candidates: &'a Directory, spellings: &'a [Box<str>]) -> Self {
        let resolved = vec![None; spellings.len()];
        Self { side, candidates, spellings, resolved, written_at: FxHashMap::default() }
    }

    fn agent(&mut self, draft: &AgentDraft) -> Result<Agent> {
        if self.side == Side::Applicant && draft.capacity.is_some_and(|seats| seats != 1) {
            let fix = "remove it; if this side has the seats, make it the employers";
            return Err(Error::input("only employers have a capacity", fix));
        }
        let (symbols, tiers) = self.listed(draft)?;
        self.written_at = FxHashMap::with_capacity_and_hasher(symbols.len(), Default::default());
        let mut ids = Vec::with_capacity(symbols.len());
        for &symbol in &symbols {
            let id = self.resolve(symbol)?;
            if self.written_at.insert(id, ids.len()).is_some() {
                return Err(self.listed_twice(symbol));
            }
            ids.push(id);
        }
        let above = self.comparisons(draft, &tiers)?;
        let (prior, order) = Prior::new(tiers, &above).map_err(|cycle| {
            let names = cycle.iter().chain(cycle.first()).map(|&at| self.spelled(symbols[at]));
            let cause = format!("the prior is cyclic: {}", names.format(" > "));
            Error::input(cause, "remove one of these comparisons from \"above\"")
        })?;
        let truth = match &draft.truth {
            Some(truth) => Some(self.truth(truth, &prior, &order, &symbols)?),
            None => prior.is_strict().then(|| (0..prior.len()).collect()),
        };
        let list = order.iter().map(|&at| Candidate { agent: ids[at], pair: PairId(0) }).collect();
        Ok(Agent { name: draft.name.clone(), capacity: draft.capacity.unwrap_or(1), list, prior, truth })
    }

    /// The candidates and their tiers.
    fn listed(&mut self, draft: &AgentDraft) -> Result<(Vec<Symbol>, Vec<u32>)> {
        if let Some(tiers) = &draft.tiers {
            let numbered = tiers.iter().filter(|tier| !tier.is_empty()).zip(0..);
            return Ok(numbered
                .flat_map(|(tier, number)| tier.iter().map(move |&symbol| (symbol, number)))
                .unzip());
        }
        // The list's order must not betray the truth to a policy.
        let mut by_id = Vec::new();
        for &symbol in draft.truth.iter().flatten() {
            by_id.push((self.resolve(symbol)?, symbol));
        }
        by_id.sort_by_key(|&(id, _)| id);
        Ok(by_id.into_iter().map(|(_, symbol)| (symbol, 0)).unzip())
    }

    fn comparisons(&mut self, draft: &AgentDraft, tiers: &[u32]) -> Result<Vec<(usize, usize)>> {
        let mut above = Vec::with_capacity(draft.above.len());
        for &(better, worse) in &draft.above {
            let (x, y) = (self.position(better, "above")?, self.position(worse, "above")?);
            if tiers[x] > tiers[y] {
                let (better, worse) = (self.spelled(better), self.spelled(worse));
                return Err(Error::input(
                    format!(
                        "the prior is cyclic: \"above\" has {better} > {worse}, but {worse} is in a better tier"
                    ),
                    "remove that comparison, or change the tiers",
                ));
            }
            above.push((x, y));
        }
        Ok(above)
    }

    fn truth(
        &mut self,
        truth: &[Symbol],
        prior: &Prior,
        order: &[usize],
        symbols: &[Symbol],
    ) -> Result<Vec<Slot>> {
        let slot_of = inverse(order);
        let mut ranked = vec![false; order.len()];
        let mut slots = Vec::with_capacity(order.len());
        for &symbol in truth {
            let slot = slot_of[self.position(symbol, "truth")?];
            if std::mem::replace(&mut ranked[slot], true) {
                return Err(self.listed_twice(symbol));
            }
            slots.push(slot);
        }
        let name = |slot: Slot| self.spelled(symbols[order[slot]]);
        if let Some(missing) = ranked.iter().position(|&ranked| !ranked) {
            let fix = "rank every listed candidate in \"truth\", or remove this one from \"tiers\"";
            return Err(Error::input(format!("the truth omits {}", name(missing)), fix));
        }
        match prior.contradiction(&slots).map(|(better, worse)| (name(better), name(worse))) {
            Some((better, worse)) => Err(Error::input(
                format!("the truth contradicts the prior: it puts {worse} before {better}"),
                format!("move {better} before {worse} in \"truth\", or change the prior"),
            )),
            None => Ok(slots),
        }
    }

    fn resolve(&mut self, Symbol(index): Symbol) -> Result<AgentId> {
        let index = index as usize;
        if let Some(id) = self.resolved[index] {
            return Ok(id);
        }
        let id = self.candidates.find(self.side.other(), &self.spellings[index])?;
        Ok(*self.resolved[index].insert(id))
    }

    fn position(&mut self, symbol: Symbol, key: &str) -> Result<usize> {
        let id = self.resolve(symbol)?;
        self.written_at.get(&id).copied().ok_or_else(|| {
            let cause = format!("\"{key}\" names {}, who is not in the list", self.spelled(symbol));
            Error::input(cause, format!("add the name to \"tiers\", or remove it from \"{key}\""))
        })
    }

    fn listed_twice(&self, symbol: Symbol) -> Error {
        Error::input(format!("{} is listed twice", self.spelled(symbol)), "keep one of the two")
    }

    fn spelled(&self, Symbol(index): Symbol) -> String {
        format!("\"{}\"", self.spellings[index as usize])
    }
}

/// Numbers the pairs, and tells each list entry its pair.
fn link_pairs(agents: &mut ByAgent<Agent>) -> Vec<Ends> {
    let mut entries: Vec<Vec<(AgentId, Side, u32)>> = vec![Vec::new(); agents.0[Side::Employer].len()];
    for side in Side::BOTH {
        for (agent, id) in agents.0[side].iter().zip((0..).map(AgentId)) {
            for (candidate, slot) in agent.list.iter().zip(0..) {
                let (employer, applicant) = match side {
                    Side::Employer => (id, candidate.agent),
                    Side::Applicant => (candidate.agent, id),
                };
                entries[employer.index()].push((applicant, side, slot));
            }
        }
    }
    let mut pairs = Vec::new();
    for (mut entries, employer) in entries.into_iter().zip((0..).map(AgentId)) {
        entries.sort_unstable_by_key(|&(applicant, ..)| applicant);
        for same_pair in entries.chunk_by(|x, y| x.0 == y.0) {
            let mut ends =
                Ends { agents: BySide([employer, same_pair[0].0]), slots: BySide([Ends::UNLISTED; 2]) };
            for &(_, side, slot) in same_pair {
                ends.slots[side] = slot;
                agents[(side, ends.agents[side])].list[slot as Slot].pair = PairId(pairs.len() as u32);
            }
            pairs.push(ends);
        }
    }
    pairs
}
