//! One agent's line: `1 (1 2) 3`, `1: (1 2) 3`, `1: upper: list` or `1: lower: upper: list`.

use crate::formats::numbers::capacity;
use crate::market::{AgentDraft, Draft, Side, Symbol};
use crate::text::composed;
use crate::{Error, Result};

#[derive(Clone, Copy)]
pub(super) struct Line<'a> {
    pub text: &'a str,
    pub number: usize,
}

pub(super) fn is_gap(c: char) -> bool {
    c.is_whitespace() || c == ',' || c == ';'
}

pub(super) fn is_whole(word: &str) -> bool {
    !word.is_empty() && word.bytes().all(|byte| byte.is_ascii_digit())
}

/// The first word, and what follows it.
fn first_word(text: &str) -> (&str, &str) {
    let text = text.trim_start_matches(is_gap);
    text.split_at(text.find(|c| is_gap(c) || c == '(' || c == ')').unwrap_or(text.len()))
}

impl<'a> Line<'a> {
    /// The ids and numbers, without brackets and colons.
    pub fn words(&self) -> impl Iterator<Item = &'a str> + use<'a> {
        self.text.split(|c| is_gap(c) || matches!(c, '(' | ')' | ':')).filter(|word| !word.is_empty())
    }

    pub fn is_numbered(&self) -> bool {
        self.words().next().is_some_and(is_whole)
    }

    pub fn has_colon(&self) -> bool {
        self.text.contains(':')
    }

    pub fn has_quota(&self) -> bool {
        self.parts().len() > 2
    }

    fn parts(&self) -> Vec<&'a str> {
        self.text.split(':').map(|part| part.trim_matches(is_gap)).collect()
    }

    pub fn check_lower_quota(&self) -> Result<()> {
        match self.parts()[..] {
            [id, lower, _, _] if capacity(lower)? > 0 => Err(Error::input(
                format!("employer {id} has a lower quota of {lower}, and lower quotas are not supported"),
                "set them to 0, or pass --ignore-lower-quotas",
            )),
            _ => Ok(()),
        }
    }

    /// The agent. With `capacities`, an employer whose colons mark none has it first in its list.
    pub fn agent(&self, side: Side, capacities: bool, draft: &mut Draft) -> Result<AgentDraft> {
        let ((id, list), seats) = match (side, &self.parts()[..]) {
            (_, &[whole]) => (first_word(whole), None),
            (_, &[id, list]) => ((id, list), None),
            (Side::Employer, &[id, upper, list] | &[id, _, upper, list]) => ((id, list), Some(upper)),
            _ => {
                let cause = format!("the line has too many colons for an {}", side.noun());
                return Err(Error::input(
                    cause,
                    "the header counts the applicants first, and only employers have quotas",
                ));
            }
        };
        if id.is_empty() || first_word(id).0 != id {
            return Err(Error::input(
                "the line does not start with one id",
                "write the agent's id, then its list",
            ));
        }
        let (seats, list) = match (seats, first_word(list)) {
            (None, ("", _)) if capacities && side == Side::Employer => {
                let fix = "write it after the id, or pass --market-format smti";
                return Err(Error::input("the capacity is missing", fix));
            }
            (None, (first, rest)) if capacities && side == Side::Employer => (Some(first), rest),
            _ => (seats, list),
        };
        Ok(AgentDraft {
            name: composed(id).into_owned(),
            capacity: seats.map(capacity).transpose()?,
            tiers: Some(tiers(list, draft)?),
            line: Some(self.number),
            ..AgentDraft::default()
        })
    }
}

fn tiers(mut list: &str, draft: &mut Draft) -> Result<Vec<Vec<Symbol>>> {
    let mut tiers = Vec::new();
    let mut tie: Option<Vec<Symbol>> = None;
    loop {
        let (word, rest) = first_word(list);
        list = rest;
        match (word, rest.chars().next(), &mut tie) {
            ("", None, None) => return Ok(tiers),
            ("", Some('('), None) => (tie, list) = (Some(Vec::new()), &rest[1..]),
            ("", Some(')'), Some(_)) => {
                tiers.extend(tie.take());
                list = &rest[1..];
            }
            ("", ..) => {
                let fix = "put each tie in one pair of round brackets, with none inside another";
                return Err(Error::input("the brackets do not match", fix));
            }
            (_, _, Some(tie)) => tie.push(draft.symbol(word)),
            (_, _, None) => tiers.push(vec![draft.symbol(word)]),
        }
    }
}
