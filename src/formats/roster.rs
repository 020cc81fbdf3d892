//! The names of a market ahead of its lists, so that a wrong name is reported at its own line.

use rustc_hash::FxHashSet;

use super::numbers::without_zero_fraction;
use super::source::at_line;
use super::table::is_formula_error;
use crate::market::{BySide, Directory, Draft, MAX_AGENTS, Side, described};
use crate::{Error, Result};

/// How many unknown names are listed. Each costs a search for a near name.
const MOST_LISTED: usize = 100;

/// The names of both sides, and every name that was looked for in vain.
pub(super) struct Roster {
    pub names: BySide<Directory>,
    unknown: FxHashSet<(Side, String)>,
    errors: Vec<Error>,
}

impl Roster {
    pub fn new(names: BySide<Directory>) -> Self {
        Self { names, unknown: FxHashSet::default(), errors: Vec::new() }
    }

    pub fn of(draft: &Draft) -> Result<Self> {
        BySide::try_from_fn(|side| draft.directory(side)).map(Self::new)
    }

    /// Where the agent stands on its side. If no agent is named `1.0`, that means `1`.
    pub fn get(&self, side: Side, name: &str) -> Option<usize> {
        let names = &self.names[side];
        names.get(name).or_else(|| names.get(without_zero_fraction(name))).map(|id| id.index())
    }

    /// As [`Self::get`], but an unknown name is kept for [`Self::check`].
    pub fn find(&mut self, side: Side, name: &str, located: impl Fn(Error) -> Error) -> Option<usize> {
        let found = self.get(side, name);
        if found.is_none() {
            self.miss(side, name, located);
        }
        found
    }

    pub fn miss(&mut self, side: Side, name: &str, located: impl Fn(Error) -> Error) {
        if self.unknown.insert((side, name.to_owned())) && self.errors.len() < MOST_LISTED {
            self.errors.push(located(self.names[side].not_found(side, name)));
        }
    }

    /// Fails at the first unknown name, and lists the others with it.
    pub fn check(&self) -> Result<()> {
        let Some((first, others)) = self.errors.split_first() else { return Ok(()) };
        let items = others.iter().map(|error| error.to_string().replace("\n  fix: ", "; "));
        let more = self.unknown.len() - self.errors.len();
        Err(first.clone().listing(items.chain((more > 0).then(|| format!("and {more} more"))).collect()))
    }
}

/// Each employer's name and seats, and the line that gives them if there is one.
pub(super) type Seats = Vec<(String, usize, Option<usize>)>;

/// Gives the employers their seats. None may be left out.
pub(super) fn assign_seats(seats: &Seats, draft: &mut Draft) -> Result<()> {
    let mut roster = Roster::of(draft)?;
    let employers = &mut draft.agents[Side::Employer];
    for (name, seats, line) in seats {
        let located = |error| line.iter().fold(error, |error, &line| at_line(line)(error));
        if let Some(place) = roster.find(Side::Employer, name, located)
            && employers[place].capacity.replace(*seats).is_some()
        {
            let cause = format!("{} is given twice", described(Side::Employer, name));
            return Err(located(Error::input(cause, "state its seats in one place")));
        }
    }
    roster.check()?;
    match employers.iter().find(|employer| employer.capacity.is_none()) {
        Some(employer) => Err(Error::input(
            format!("{} has no capacity", described(Side::Employer, &employer.name)),
            "give the name and the seats of every employer",
        )),
        None => Ok(()),
    }
}

/// Refuses a cell that should define an agent, but is empty or holds a failed formula.
pub(super) fn check_name(name: &str) -> Result<()> {
    if name.is_empty() {
        Err(Error::input(
            "the name is missing",
            "name every agent, and remove rows and columns that belong to none",
        ))
    } else if is_formula_error(name) {
        Err(Error::input(format!("{name} is a spreadsheet's error, not a name"), "mend the formula"))
    } else {
        Ok(())
    }
}

/// Refuses a side past the limit before memory is spent on it.
pub(super) fn check_agents(count: u128) -> Result<usize> {
    usize::try_from(count).ok().filter(|&count| count <= MAX_AGENTS).ok_or_else(|| {
        Error::input(
            format!("a side has more than {MAX_AGENTS} agents"),
            "that is the limit; split the market",
        )
    })
}
