//! A market as it was written down, and the one place where that is validated.
//!
//! Every reader and generator fills a [`Draft`]. A name may be used before it is defined, so lists
//! hold [`Symbol`]s, which [`Draft::finish`] resolves once each.

use rustc_hash::FxHashMap;

use super::names::Directory;
use super::resolver::Resolver;
use super::{Agent, AgentId, ByAgent, BySide, Ends, Market, PairId, Side, Slot, described};
use crate::{Error, Result};

/// The most agents on one side.
pub(crate) const MAX_AGENTS: usize = 2_000_000;
/// The most list entries in a market, both sides together.
pub(crate) const MAX_LISTED: usize = 50_000_000;
/// A partial order takes the square of its length in bits; this is 512 MiB for a whole market.
const MAX_ORDER_BITS: u64 = 1 << 32;

/// A name as spelled somewhere in the input.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Symbol(pub(super) u32);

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
