//! Warnings about a market that is valid, but may not be what its file was meant to say.

use itertools::Itertools;

use crate::Market;
use crate::market::{BySide, Side, described};
use crate::text::{abridged, composed, folded, loosened, unaccented};

/// How many agents one warning names.
const MOST_NAMED: usize = 5;
/// The pairs of names that are compared on each side, so that a huge market is still read at once.
const MOST_COMPARISONS: usize = 2_000_000;
/// Edit distance is quadratic, and nobody mistypes a name this long.
const LONGEST_NAME: usize = 100;

/// With `is_typed`, rows that people typed define the agents, so any slip there makes a new one.
pub(super) fn warn_of(market: &Market, is_typed: bool, warnings: &mut BySide<Vec<String>>) {
    if market.possible_interviews() == 0 {
        warnings[Side::Applicant].push("the market is empty: no agent lists another".to_owned());
        return;
    }
    if market.pair_ids().all(|pair| market.ends(pair).mutual().is_none()) {
        warnings[Side::Applicant].push("no two agents list each other, so nobody can be matched".to_owned());
    }
    for side in Side::BOTH {
        warn_of_twins(market, side, is_typed, &mut warnings[side]);
        warn_of_unlisted(market, side, is_typed, &mut warnings[side]);
    }
}

/// Warns of the agents whom `--coarsen` passed over.
pub(super) fn warn_of_uncut(market: &Market, warnings: &mut BySide<Vec<String>>) {
    for side in Side::BOTH {
        let uncut = market.side(side).iter().filter(|agent| agent.truth.is_none());
        let names: Vec<String> = uncut.map(|agent| format!("\"{:.40}\"", agent.name)).collect();
        if !names.is_empty() {
            let (noun, names) = (side.noun(), abridged(names, MOST_NAMED));
            warnings[side].push(format!(
                "these {noun}s have no strict order to cut, and keep their own tiers: {names}"
            ));
        }
    }
}

/// Names that look the same.
fn warn_of_twins(market: &Market, side: Side, is_typed: bool, warnings: &mut Vec<String>) {
    let names = market.side(side).iter().map(|agent| agent.name.as_str());
    if !is_typed && names.clone().all(str::is_ascii) {
        return;
    }
    let look = |name: &&str| if is_typed { skeleton(name) } else { composed(name).into_owned() };
    for twins in names.into_group_map_by(look).into_values().filter(|twins| twins.len() > 1).sorted() {
        let (names, noun) = (twins.iter().format("\" and \""), side.noun());
        if !is_typed {
            warnings.push(format!(
                "\"{names}\" differ only in how their accents are encoded, but are read as different {noun}s"
            ));
        } else if !twins.iter().map(|name| folded(name)).all_equal() {
            warnings.push(format!("\"{names}\" are read as different {noun}s"));
        }
    }
}

fn warn_of_unlisted(market: &Market, side: Side, is_typed: bool, warnings: &mut Vec<String>) {
    let agents = market.side(side);
    let mut is_listed = vec![false; agents.len()];
    for candidate in market.side(side.other()).iter().flat_map(|agent| &agent.list) {
        is_listed[candidate.agent.index()] = true;
    }
    if !is_listed.contains(&false) {
        return;
    }
    let spellings: Vec<Spelling> = agents.iter().map(|agent| Spelling::of(&agent.name)).collect();
    let mut unexplained = Vec::new();
    for (count, place) in is_listed.iter().positions(|listed| !listed).enumerate() {
        let others = if count * agents.len() < MOST_COMPARISONS { 0..agents.len() } else { 0..0 };
        let near = others.filter(|&other| other != place).filter_map(|other| {
            Some((spellings[place].slips_from(&spellings[other])?, !is_listed[other], other))
        });
        let name = &agents[place].name;
        match near.min() {
            Some((.., other)) => warnings.push(format!(
                "nobody lists {}; is that a slip for \"{}\"?",
                described(side, name),
                agents[other].name
            )),
            None if is_typed && !agents[place].list.is_empty() => unexplained.push(format!("\"{name:.40}\"")),
            None => {}
        }
    }
    if !unexplained.is_empty() {
        warnings.push(format!(
            "nobody lists these {}s, who stay unmatched: {}",
            side.noun(),
            abridged(unexplained, MOST_NAMED)
        ));
    }
}

/// A name without its accents, its case and its spaces.
fn skeleton(name: &str) -> String {
    unaccented(&loosened(name)).replace(' ', "")
}

struct Spelling {
    skeleton: String,
    /// The numbers in the name, without leading zeros.
    numbers: String,
    /// How often each letter occurs. A slip changes two counts at most, which rules out most names fast.
    letters: [u8; 32],
}

impl Spelling {
    fn of(name: &str) -> Self {
        let numbers = name.split(|c: char| !c.is_ascii_digit()).filter(|digits| !digits.is_empty());
        let numbers = numbers.map(|digits| format!("#{}", digits.trim_start_matches('0'))).collect();
        let (skeleton, mut letters) = (skeleton(name), [0_u8; 32]);
        for c in skeleton.chars().take(LONGEST_NAME) {
            letters[c as usize % letters.len()] += 1;
        }
        Self { skeleton, numbers, letters }
    }

    /// How many slips of the hand would make this name of the other, if they are few.
    fn slips_from(&self, other: &Self) -> Option<usize> {
        // "a17" and "a18" belong to a series.
        if self.numbers != other.numbers && !self.numbers.is_empty() && !other.numbers.is_empty() {
            return None;
        }
        let (this, that) = (&self.skeleton, &other.skeleton);
        let allowed = match this.len().max(that.len()) {
            0 | 1 => 0,
            2..=7 => 1,
            8..=LONGEST_NAME => 2,
            _ => return None,
        };
        let changed: usize =
            self.letters.iter().zip(&other.letters).map(|(x, y)| usize::from(x.abs_diff(*y))).sum();
        if changed > 2 * allowed {
            return None;
        }
        Some(strsim::osa_distance(this, that)).filter(|&slips| slips <= allowed)
    }
}
