//! Live markets.

use std::collections::HashSet;

use super::Style;
use crate::text::{abridged, counted, printable};
use crate::{Goal, LiveRun, Pair, Revision, Round};

/// What to do now. If the style shows no items, the pairs are only counted.
pub fn round(round: &Round, goal: Goal, style: &Style) -> String {
    let lists = style.shown > 0;
    let listed = |pairs: &[Pair]| {
        let shown: String = pairs.iter().take(style.shown).map(|pair| format!("  {pair}\n")).collect();
        match pairs.len().saturating_sub(style.shown) {
            _ if !lists => ".\n".to_owned(),
            0 => format!(":\n{shown}"),
            more => format!(":\n{shown}  and {more} more\n"),
        }
    };
    let mut text = String::new();
    if round.done {
        text += &format!("Done after {}.\n", counted(round.held, "interview"));
    } else if round.closed {
        text += &format!("The season is closed after {}.\n", counted(round.held, "interview"));
    } else if round.interviews.is_empty() {
        text += "Hold no new interview yet.\n";
    } else if !style.provisional {
        let (count, key) =
            (counted(round.interviews.len(), "interview"), if lists { " (employer:applicant)" } else { "" });
        text += &format!("Hold {count} now{key}{}", listed(&round.interviews));
    }
    if !round.awaited.is_empty() {
        let state = if round.done {
            "Missing, but not needed:"
        } else if round.closed {
            "Closed without"
        } else {
            "Waiting for"
        };
        text += &format!("{state} {}:\n", counted(round.awaited.len(), "report"));
        for report in &round.awaited {
            text +=
                &format!("  from {} {}, on {}\n", report.side, printable(&report.agent), report.interview);
        }
    }
    // Under a reliability, nothing that is said rests on the priors being right.
    let trusts_priors =
        round.forecast.as_ref().is_none_or(|forecast| forecast.estimated_reliability.is_none());
    let revisions = if trusts_priors { &round.revisions[..] } else { &[] };
    if let Some(matching) = &round.matching {
        let claim = match revisions {
            [] => format!("is certain to be {goal}"),
            _ => format!("is {goal} only if the remaining priors are right"),
        };
        let own: HashSet<&Pair> = matching.iter().collect();
        let proviso = match round.interviews.iter().all(|pair| own.contains(pair)) {
            _ if round.done => "",
            true => "; only its own pairs have yet to meet",
            false => "; interviews go on for the floors",
        };
        let pairs = counted(matching.len(), "pair");
        text += &format!("This matching of {pairs} {claim}{proviso}{}{}", listed(matching), left_out(round));
    } else if let Some(forecast) = &round.forecast {
        let pairs = &forecast.provisional_matching;
        text += &format!("{forecast}\n");
        let opening = if round.closed {
            format!("It is the {goal} matching among those who met, and has")
        } else {
            "It has".to_owned()
        };
        if style.provisional || round.closed {
            text +=
                &format!("{opening} {}{}{}", counted(pairs.len(), "pair"), listed(pairs), left_out(round));
        }
    }
    text += &caveat(revisions);
    round.explanations.iter().fold(text, |text, explanation| format!("{text}{explanation}\n"))
}

fn caveat(revisions: &[Revision]) -> String {
    if revisions.is_empty() {
        return String::new();
    }
    format!(
        "Rankings have contradicted {}, so this holds only if the remaining priors are right. To allow for more errors, pass --reliability.\n",
        counted(revisions.len(), "prior")
    )
}

fn left_out(round: &Round) -> String {
    let mut text = String::new();
    if !round.unmatched.is_empty() {
        text += &format!("Unmatched: {}\n", abridged(&round.unmatched, usize::MAX));
    }
    if !round.empty_seats.is_empty() {
        let seats = round.empty_seats.iter().map(|(employer, seats)| format!("{seats} at {employer}"));
        text += &format!("Empty seats: {}\n", abridged(seats, usize::MAX));
    }
    text
}

/// How a live market ended.
pub fn live_run(run: &LiveRun, style: &Style) -> String {
    let interviews = counted(run.rounds.iter().map(Vec::len).sum(), "interview");
    let end = if run.done { "Done" } else { "The policy stopped short of a diligent certificate," };
    let mut text = format!("{end} after {interviews} in {}.\n", counted(run.rounds.len(), "round"));
    text += &format!("Matching: {}\n", style.pairs(&run.matching));
    if let Some(pairs) = run.blocking_pairs.as_ref().filter(|_| !run.done) {
        text += &format!("Blocking pairs: {}\n", style.pairs(pairs));
    }
    if !run.withdrawn.pairs.is_empty() {
        text += &format!("No-shows: {}\n", style.pairs(&run.withdrawn.pairs));
    }
    if run.done {
        text += &caveat(&run.revisions);
    }
    text
}
