//! Rows whose agents differ only in letter case: one agent typed two ways, or two agents.

use itertools::Itertools;

use super::read::Gathered;
use crate::Result;
use crate::formats::source::at_line;
use crate::market::{Side, described};
use crate::text::folded;

/// Joins the spellings of an agent to the only one that the file vouches for, by listing it as a
/// candidate or by giving it a row with no candidate. Other spellings stay apart.
pub(super) fn merge_spellings(side: Side, gathered: &mut Gathered, warnings: &mut Vec<String>) -> Result<()> {
    let Gathered { agents, mentions, .. } = gathered;
    let groups = (0..agents.len()).into_group_map_by(|&place| folded(&agents[place].name));
    for group in groups.into_values().filter(|group| group.len() > 1).sorted() {
        let is_vouched =
            |&place: &usize| agents[place].is_declared || mentions.contains_key(&agents[place].name);
        let Ok(kept) = group.iter().copied().filter(is_vouched).exactly_one() else {
            if !group.iter().all(|&place| agents[place].is_declared) {
                let names = group.iter().map(|&place| &agents[place].name).format("\" and \"");
                warnings.push(format!("\"{names}\" are read as different {}s", side.noun()));
            }
            continue;
        };
        for place in group.into_iter().filter(|&place| place != kept) {
            let other = std::mem::take(&mut agents[place]);
            let kept = &mut agents[kept];
            warnings.push(format!(
                "line {}: \"{}\" is read as {}",
                other.line,
                other.name,
                described(side, &kept.name)
            ));
            kept.set_capacity(other.capacity).map_err(at_line(other.line))?;
            kept.entries.extend(other.entries);
        }
    }
    agents.retain(|agent| !agent.name.is_empty());
    Ok(())
}
