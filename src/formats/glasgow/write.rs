//! Writing the tiers of a market in a Glasgow format.

use std::io::{self, Write};

use itertools::Itertools;

use super::line::is_whole;
use crate::Market;
use crate::market::{BySide, Side};

/// Other tools take only numbers as ids.
pub(in crate::formats) fn holds_name(name: &str) -> bool {
    is_whole(name)
}

pub(in crate::formats) fn write(
    market: &Market,
    names: &BySide<Vec<String>>,
    capacities: bool,
    out: &mut dyn Write,
) -> io::Result<()> {
    // The tools from Glasgow expect this header, with a 0 on its first line.
    writeln!(out, "0\n{}\n{}", names[Side::Applicant].len(), names[Side::Employer].len())?;
    for side in [Side::Applicant, Side::Employer] {
        for (agent, name) in market.side(side).iter().zip(&names[side]) {
            write!(out, "{name}")?;
            if capacities && side == Side::Employer {
                write!(out, " {}", agent.capacity)?;
            }
            for tier in agent.prior.tiers() {
                let (open, close) = if tier.len() > 1 { ("(", ")") } else { ("", "") };
                let tied =
                    agent.list[tier].iter().map(|candidate| &names[side.other()][candidate.agent.index()]);
                write!(out, " {open}{}{close}", tied.format(" "))?;
            }
            writeln!(out)?;
        }
    }
    Ok(())
}
