//! The goal and the rules of a season, as its forms remember them.
//!
//! A rule may be added in a later round. One that a form has must stay as it is, unless the organiser says so.

use clap::ValueEnum;
use sha2::{Digest, Sha256};

use super::LiveOptions;
use crate::certificate::Season;
use crate::formats::Caps;
use crate::market::Side;
use crate::{Error, Goal, Rankings, Result};

/// The rules are named as their flags are, with the side after a dot.
const LIMITS: [&str; 5] =
    ["budget", "cap.employers", "cap.applicants", "at-least.employers", "at-least.applicants"];

impl LiveOptions {
    /// The default options, with the goal and the rules that the forms of these rankings remember. They know
    /// [`caps`](Self::caps) only by a fingerprint, so those must be given again.
    ///
    /// ```
    /// use matchcert::formats::{Input, read_rankings};
    /// use matchcert::{Goal, LiveOptions, Market, Rankings, next_round};
    ///
    /// let (market, mut options) = (Market::read("instances/figure-4.json")?, LiveOptions::default());
    /// (options.goal, options.budget) = (Goal::Stable, Some(7));
    /// let mut form = Vec::new();
    /// next_round(&market, &Rankings::default(), &options)?.write_form(&mut form)?;
    /// let later = LiveOptions::remembered_by(&read_rankings(&Input::bytes("round.csv", form))?.value)?;
    /// assert_eq!((later.goal, later.budget), (Goal::Stable, Some(7)));
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    ///
    /// # Errors
    /// If a form has a rule that is not known.
    pub fn remembered_by(rankings: &Rankings) -> Result<Self> {
        let mut options = Self::default();
        for (rule, value) in remembered(rankings) {
            let unknown = || rankings.carried.blame(Season::damaged(&format!("{rule}={value}")));
            options.adopt(rule, value).ok_or_else(unknown)?;
        }
        Ok(options)
    }

    fn adopt(&mut self, rule: &str, value: &str) -> Option<()> {
        match rule {
            "goal" => self.goal = Goal::from_str(value, false).ok()?,
            "reliability" => self.reliability = value.parse().ok()?,
            "revise" => self.revise = value.parse().ok()?,
            "caps" => {}
            _ => {
                let Self { budget, cap, at_least, .. } = self;
                let limits = [
                    budget,
                    &mut cap.employers,
                    &mut cap.applicants,
                    &mut at_least.employers,
                    &mut at_least.applicants,
                ];
                *limits[LIMITS.iter().position(|known| *known == rule)?] = Some(value.parse().ok()?);
            }
        }
        Some(())
    }

    /// What a form is to remember.
    pub(super) fn rules(&self) -> Vec<(String, String)> {
        let limits = [
            self.budget,
            self.cap.employers,
            self.cap.applicants,
            self.at_least.employers,
            self.at_least.applicants,
        ];
        let others = [
            ("goal", Some(self.goal.to_string())),
            ("reliability", self.doubts_priors().then(|| self.reliability.to_string())),
            ("revise", self.revise.then(|| true.to_string())),
            ("caps", (self.caps != Caps::default()).then(|| fingerprint(&self.caps))),
        ];
        let limits = LIMITS.into_iter().zip(limits.map(|limit| Some(limit?.to_string())));
        others.into_iter().chain(limits).filter_map(|(rule, value)| Some((rule.to_owned(), value?))).collect()
    }

    /// Refuses options that make no sense, or that contradict the forms. Returns a warning for each change.
    pub(super) fn check(&self, rankings: &Rankings) -> Result<Vec<String>> {
        if !(0.0..=1.0).contains(&self.reliability) {
            return Err(Error::input(
                format!("the reliability is {}", self.reliability),
                "give a correlation from 0 to 1",
            ));
        } else if Side::BOTH.into_iter().any(|side| self.most_in_a_round(side) == Some(0)) {
            return Err(Error::input(
                "a round would have room for no interview",
                "give --per-round 1 or more",
            ));
        }
        Self::remembered_by(rankings)?;
        let (own, mut changes) = (self.rules(), Vec::new());
        // Without --revise a contradiction is refused in any case.
        for (rule, value) in remembered(rankings).iter().filter(|(rule, _)| rule != "revise") {
            let now = own.iter().find(|(own, _)| own == rule).map(|(_, now)| now);
            if now != Some(value) {
                let now = match now {
                    Some(_) if rule == "caps" => "another".to_owned(),
                    None if rule == "reliability" => flag(rule, "1"),
                    now => now.map_or("none".to_owned(), |now| flag(rule, now)),
                };
                changes
                    .push(format!("the forms were made with {}, and this call has {now}", flag(rule, value)));
            }
        }
        if changes.is_empty() || self.change_rules {
            return Ok(changes);
        }
        let fix =
            "keep to the forms' rules, or pass --change-rules to change them for the rest of the season";
        let error = Error::input("the call contradicts the goal or the rules of the season", fix);
        Err(rankings.carried.blame(error.listing(changes)))
    }
}

fn remembered(rankings: &Rankings) -> &[(String, String)] {
    rankings.carried.season.as_ref().map_or(&[], |season| &season.rules)
}

fn flag(rule: &str, value: &str) -> String {
    match rule.split_once('.') {
        Some((rule, side)) => format!("--{rule} {side}={value}"),
        None if rule == "caps" => "a file of --caps".to_owned(),
        None => format!("--{rule} {value}"),
    }
}

/// The caps themselves would be too long for a cell, and would show each agent those of the others.
fn fingerprint(caps: &Caps) -> String {
    let rows = Side::BOTH
        .map(|side| Vec::from_iter(caps.side(side).iter().map(|(name, it)| (name, it.cap, it.at_least))));
    Sha256::digest(serde_json::json!(rows).to_string())[..4]
        .iter()
        .map(|byte| format!("{byte:02x}"))
        .collect()
}
