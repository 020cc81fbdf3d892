//! Writing a market as rows.

use std::io::{self, Write};

use itertools::Itertools;

use crate::Market;
use crate::formats::cells::csv_text;
use crate::formats::roster::check_name;
use crate::market::{BySide, Side};
use crate::text::{folded, printable};

const NAMES: [&str; 6] = ["side", "agent", "candidate", "tier", "rank", "capacity"];

/// Whether a cell can hold the name. CSV has no way to escape a control character.
pub(in crate::formats) fn holds_name(name: &str) -> bool {
    let is_harmless = |part| printable(part) == part;
    check_name(name).is_ok() && name.split(['\n', '\t']).all(is_harmless)
}

pub(in crate::formats) fn write(
    market: &Market,
    names: &BySide<Vec<String>>,
    out: &mut dyn Write,
) -> io::Result<()> {
    let mut writer = csv::Writer::from_writer(out);
    // The command line knows a closed pipe by the kind of its error, which the crate's conversion hides.
    let mut put = |cells: [&str; NAMES.len()]| {
        writer.write_record(cells).map_err(|error| match error.into_kind() {
            csv::ErrorKind::Io(error) => error,
            other => io::Error::other(format!("{other:?}")),
        })
    };
    put(NAMES)?;
    for side in Side::BOTH {
        let spellings = names[side].iter().map(|name| folded(name)).counts();
        for (agent, name) in market.side(side).iter().zip(&names[side]) {
            let cell = csv_text(name);
            let seats = if side == Side::Employer { agent.capacity.to_string() } else { String::new() };
            // A row of its own keeps "ann" from being read as a slip for "Ann".
            if agent.list.is_empty() || spellings[&folded(name)] > 1 {
                put([side.noun(), &cell, "", "", "", &seats])?;
            }
            let mut ranks = vec![String::new(); agent.list.len()];
            for (&slot, rank) in agent.truth.iter().flatten().zip(1..) {
                ranks[slot] = format!("{rank}");
            }
            for (slot, candidate) in agent.list.iter().enumerate() {
                let candidate = csv_text(&names[side.other()][candidate.agent.index()]);
                let tier = (agent.prior.tier(slot) + 1).to_string();
                put([side.noun(), &cell, &candidate, &tier, &ranks[slot], &seats])?;
            }
        }
    }
    writer.flush()
}
