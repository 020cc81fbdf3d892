//! Reading rankings: what each agent has reported of those it met.

use super::certificate::pairs;
use super::{Node, read_versioned};
use crate::formats::sides::side_named;
use crate::market::{Side, described};
use crate::{Pair, Rankings, Result, Unacceptable};

const RANKINGS: &str = r#"rankings: {"employers": {...}, "applicants": {...}}"#;
const AGENTS: &str = r#"an object with a ranking for each agent: {"e1": ["a2", "a1"]}"#;
const WITHDRAWN: &str = r#"{"employers": [...], "applicants": [...], "pairs": [[employer, applicant], ...]}"#;
const UNACCEPTABLE: &str = r#"{"employer": name, "applicant": name, "by": "employer" or "applicant"}"#;

impl Rankings {
    /// Reads `{"employers": {name: [best, ...]}, "applicants": {...}}`. A side may be left out, and
    /// `"withdrawn": {"employers": [...], "applicants": [...], "pairs": [...]}` may be added. So may
    /// `"unacceptable": [{"employer": name, "applicant": name, "by": side}, ...]`.
    ///
    /// ```
    /// let rankings = matchcert::Rankings::from_json(r#"{"employers": {"lab": ["bo", "ann"]}}"#)?;
    /// assert_eq!(rankings.employers["lab"], ["bo", "ann"]);
    /// # Ok::<(), matchcert::Error>(())
    /// ```
    ///
    /// # Errors
    /// If the JSON is broken or of a newer version, a key is unknown, or an agent is given twice.
    pub fn from_json(text: &str) -> Result<Self> {
        let keys = ["employers", "applicants", "withdrawn", "unacceptable", "version", "comment"];
        let document = read_versioned(text)?;
        let [employers, applicants, withdrawn, unacceptable, ..] = document.top().fields(RANKINGS, keys)?;
        let mut rankings = Self::default();
        for (side, agents) in Side::BOTH.into_iter().zip([employers, applicants]) {
            for (key, ranking) in
                agents.map(|agents| agents.entries(AGENTS)).transpose()?.into_iter().flatten()
            {
                if rankings.side_mut(side).insert(key.string()?, names(ranking.given())?).is_some() {
                    let cause = format!("{} is given twice", described(side, &key.text()?));
                    return Err(key.refusal(cause, "merge the two rankings"));
                }
            }
        }
        if let Some(withdrawn) = withdrawn {
            let [employers, applicants, gone] =
                withdrawn.fields(WITHDRAWN, ["employers", "applicants", "pairs"])?;
            rankings.withdrawn.employers = names(employers)?;
            rankings.withdrawn.applicants = names(applicants)?;
            rankings.withdrawn.pairs = gone.map_or(Ok(Vec::new()), pairs)?;
        }
        if let Some(list) = unacceptable {
            rankings.unacceptable = list.list(&format!("a list of {UNACCEPTABLE}"), unacceptable_pair)?;
        }
        Ok(rankings)
    }
}

fn names(list: Option<Node>) -> Result<Vec<String>> {
    list.map_or(Ok(Vec::new()), Node::names)
}

fn unacceptable_pair(item: Node) -> Result<Unacceptable> {
    let [employer, applicant, by] = item.fields(UNACCEPTABLE, ["employer", "applicant", "by"])?;
    let name = |node: Option<Node>, key| node.ok_or_else(|| item.missing(key, UNACCEPTABLE))?.string();
    let pair = Pair::new(name(employer, "employer")?, name(applicant, "applicant")?);
    let by = by.ok_or_else(|| item.missing("by", UNACCEPTABLE))?;
    let side = side_named(&by.text()?).ok_or_else(|| by.misplaced(r#""employer" or "applicant""#))?;
    Ok(Unacceptable::new(pair, side))
}
