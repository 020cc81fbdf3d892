//! Lines with arrows: `a -> b`, chains such as `a->b->c`, and several on one line.

use std::borrow::Cow;

use itertools::Itertools;
use rustc_hash::FxHashSet;

use super::fields::{cut, positions, unquoted, words};
use super::row::{Notation, Row};
use crate::formats::numbers::is_number;
use crate::{Error, Result};

#[derive(Clone, Copy, PartialEq, Eq)]
enum Points {
    Right,
    Left,
    Both,
}

/// An arrow stands before any other that starts as it does.
const ARROWS: [(&str, Points); 14] = [
    ("<-->", Points::Both),
    ("<->", Points::Both),
    ("<=>", Points::Both),
    ("↔", Points::Both),
    ("-->", Points::Right),
    ("->", Points::Right),
    ("==>", Points::Right),
    ("=>", Points::Right),
    ("→", Points::Right),
    ("⇒", Points::Right),
    (" > ", Points::Right),
    ("<--", Points::Left),
    ("<-", Points::Left),
    ("←", Points::Left),
];

/// The text between the arrows, and the arrows.
fn chain(text: &str) -> (Vec<&str>, Vec<Points>) {
    let (mut links, mut arrows, mut start) = (Vec::new(), Vec::new(), 0);
    for at in positions(text, |c| "<-= ↔→⇒←".contains(c)) {
        if let Some(&(arrow, points)) =
            ARROWS.iter().find(|(arrow, _)| at >= start && text[at..].starts_with(arrow))
        {
            links.push(text[start..at].trim());
            arrows.push(points);
            start = at + arrow.len();
        }
    }
    links.push(text[start..].trim());
    (links, arrows)
}

fn has_arrow(text: &str) -> bool {
    text.contains(['<', '>', '↔', '→', '⇒', '←']) && !chain(text).1.is_empty()
}

/// The chains on a line. Semicolons part them, as do commas or spaces with an arrow in every part.
fn statements(line: &str) -> Vec<&str> {
    let mut statements = Vec::new();
    for text in cut(line, |c| c == ';').filter(|text| !text.is_empty()) {
        let by_commas = cut(text, |c| c == ',').filter(|part| !part.is_empty()).collect_vec();
        let parts = [by_commas, words(text).collect()]
            .into_iter()
            .filter(|parts| parts.iter().all(|part| has_arrow(part)));
        statements.extend(parts.max_by_key(Vec::len).unwrap_or(vec![text]));
    }
    statements
}

/// How a file uses arrows.
pub(super) struct Style<'a> {
    /// Most lines have one.
    is_usual: bool,
    /// What stands before an arrow, and so is a whole name.
    tails: FxHashSet<&'a str>,
    spaced_names: bool,
    /// Every chain ends in a name, a space and a number.
    ends_in_weights: bool,
}

impl<'a> Style<'a> {
    /// `None` if there are no arrows.
    pub fn of(lines: &[&'a str]) -> Option<Self> {
        let with_arrows = lines.iter().filter(|line| has_arrow(line)).collect_vec();
        let (mut tails, mut lasts) = (FxHashSet::default(), Vec::new());
        for statement in with_arrows.iter().flat_map(|line| statements(line)) {
            let mut links = chain(statement).0;
            lasts.extend(links.pop());
            tails.extend(links.iter().flat_map(|link| cut(link, |c| c == ',')));
        }
        let before_number = |link: &'a str| {
            link.rsplit_once(' ').filter(|(_, last)| is_number(last)).map(|(name, _)| name.trim_end())
        };
        let names: Option<Vec<&str>> = lasts.into_iter().map(before_number).collect();
        (!with_arrows.is_empty()).then(|| Self {
            is_usual: 2 * with_arrows.len() >= lines.iter().filter(|line| !line.is_empty()).count(),
            spaced_names: tails.iter().any(|name| words(name).count() > 1),
            ends_in_weights: names
                .is_some_and(|names| names.iter().any(|name| tails.contains(name) && !is_number(name))),
            tails,
        })
    }

    /// In a list with few arrows, `p->next q` is an arc between two names.
    pub fn applies_to(&self, line: &str) -> bool {
        let stands_apart = || words(line).any(|word| ARROWS.iter().any(|(arrow, _)| arrow.trim() == word));
        has_arrow(line) && (self.is_usual || words(line).count() == 1 || stands_apart())
    }

    /// A row for each arc: its ends, and whatever follows the chain.
    pub fn rows(&self, text: &'a str, line: usize) -> Result<Vec<Row>> {
        let mut rows = Vec::new();
        for statement in statements(text) {
            let (mut links, arrows) = chain(statement);
            check_chain(statement, &links)?;
            let (last, extras) = self.split_last(links.pop().unwrap_or_default());
            let names = |link| cut(link, |c| c == ',').map(unquoted).collect::<Result<Vec<_>>>();
            let ends: Vec<_> = links.into_iter().chain([last]).map(names).try_collect()?;
            let extras: Vec<Cow<str>> = extras.into_iter().map(unquoted).try_collect()?;
            for ((left, right), points) in ends.iter().tuple_windows().zip(&arrows) {
                for (left, right) in left.iter().cartesian_product(right) {
                    let forward = (*points != Points::Left).then_some([left, right]);
                    let backward = (*points != Points::Right).then_some([right, left]);
                    for arc in forward.into_iter().chain(backward) {
                        rows.push(Row::new(line, Notation::Arrow, arc.into_iter().chain(&extras)));
                    }
                }
            }
        }
        Ok(rows)
    }

    /// Parts the end of a chain into its names and what follows them, such as a weight.
    fn split_last(&self, link: &'a str) -> (&'a str, Vec<&'a str>) {
        let Some(last) = words(link).last().filter(|_| !self.tails.contains(link)) else {
            return (link, Vec::new());
        };
        let names = link[..link.len() - last.len()].trim_end();
        let bare = names.trim_end_matches([':', ',', '=']).trim_end();
        let number = last.trim_matches(['(', ')', '[', ']']);
        let is_set_off = names.ends_with([':', '=']) || number != last;
        let follows_a_name = self.ends_in_weights || self.tails.contains(bare) && !is_number(bare);
        let is_weight = is_number(number) && (is_set_off || follows_a_name);
        if !names.is_empty() && (is_weight || last.starts_with(['{', '['])) {
            (bare, vec![if is_weight { number } else { last }])
        } else if self.spaced_names
            || cut(link, |c| c == ',').all(|name| words(name).count() == 1 && !is_number(name))
        {
            (link, Vec::new())
        } else {
            let mut fields = cut(link, |c| c == ',' || c.is_whitespace()).filter(|field| !field.is_empty());
            (fields.next().unwrap_or_default(), fields.collect())
        }
    }
}

/// The most arcs that the lists of names on one line may stand for, which bounds the memory of a small file.
const MOST_ARCS_IN_A_CHAIN: usize = 10_000;

fn check_chain(statement: &str, links: &[&str]) -> Result<()> {
    let one_arc = "write one arc on each line, as a -> b";
    let inner = links.get(1..links.len() - 1).unwrap_or_default();
    let lengths = links.iter().map(|link| words(link).count().max(link.matches(',').count() + 1));
    if links.len() < 2 || links.iter().any(|link| link.is_empty()) {
        Err(Error::input("an arrow or one of its ends is missing", one_arc))
    } else if statement.matches(" > ").count() > 1 {
        Err(Error::input(
            "this is a ranking, which may stand for its neighbours or for all its pairs",
            one_arc,
        ))
    } else if inner.iter().any(|link| words(link).count() > 1 && !statement.contains(&format!(" {link} "))) {
        Err(Error::input("it is not clear where one arc ends and the next begins", one_arc))
    } else if lengths
        .tuple_windows()
        .any(|(tails, heads)| tails.min(heads) > 1 && tails * heads > MOST_ARCS_IN_A_CHAIN)
    {
        Err(Error::input(format!("one arrow stands for more than {MOST_ARCS_IN_A_CHAIN} arcs"), one_arc))
    } else {
        Ok(())
    }
}
