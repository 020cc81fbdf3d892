//! Telling a market from a graph.
//!
//! Almost any text reads as a graph, so every sign of a market is looked for first: a damaged
//! market must fail as a market, and not be solved as a graph.

use std::path::Path;

use serde::{Deserialize, Serialize};

use crate::formats::{Input, MarketFormat, MarketOptions, label, parse_graph, read_market, read_text};
use crate::text::folded;
use crate::{Error, Result};

/// How far down a header may be, below titles.
const HEAD_LINES: usize = 10;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub(crate) enum Kind {
    Market,
    Graph,
}

/// Which of the flags that bear on the kind were given.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct KindHints {
    pub scores: bool,
    pub market_format: bool,
    pub graph_format: bool,
}

impl Kind {
    pub fn noun(self) -> &'static str {
        match self {
            Kind::Market => "market",
            Kind::Graph => "graph",
        }
    }

    fn of_extension(path: &Path) -> Option<Self> {
        match path.extension()?.to_ascii_lowercase().to_str()? {
            "json" | "smti" | "hrt" => Some(Kind::Market),
            "arcs" | "edges" | "edgelist" | "adj" | "adjlist" | "al" | "dimacs" | "pace" => Some(Kind::Graph),
            _ => None,
        }
    }

    pub fn of_file(path: &Path, hints: KindHints) -> Result<Self> {
        match Self::of_extension(path) {
            Some(kind) => Ok(kind),
            None if hints.scores => Ok(Kind::Market),
            None => Self::of_text(&read_text(path)?, path, hints),
        }
    }

    fn of_text(text: &str, path: &Path, hints: KindHints) -> Result<Self> {
        if has_sign_of_market(text) || hints.market_format && !hints.graph_format {
            return Ok(Kind::Market);
        }
        // Each format is tried by itself, since a market may leave open which of the two it has.
        let reads_as = |format| {
            let options =
                MarketOptions { format: Some(format), ignore_lower_quotas: true, ..Default::default() };
            read_market(&Input::bytes(path, text), &options).is_ok()
        };
        if hints.graph_format && !hints.market_format
            || ![MarketFormat::Smti, MarketFormat::Hrt].into_iter().any(reads_as)
        {
            return Ok(Kind::Graph);
        }
        if parse_graph(text.as_bytes(), path, None, &mut Vec::new()).is_err() {
            return Ok(Kind::Market);
        }
        let fix =
            "end its name in .smti, .hrt, .arcs or .adj, or pass one of --market-format and --graph-format";
        Err(Error::input("this reads both as a market and as a graph", fix).in_file(label(path)))
    }
}

fn has_sign_of_market(text: &str) -> bool {
    let lines =
        || text.lines().map(str::trim).filter(|line| !line.is_empty() && !line.starts_with(['#', '%']));
    let is_number = |word: &str| word.bytes().all(|byte| byte.is_ascii_digit());
    let is_csv_header = |line: String| {
        let names = ["side", "agent", "candidate", "tier", "rank"];
        line.split(|c: char| !c.is_alphanumeric()).filter(|word| names.contains(word)).count() >= 3
    };
    let is_glasgow_header = |line: &str| {
        let words = line.split_whitespace();
        words.clone().count() <= 2 && words.clone().all(is_number)
    };
    // A blank file is more likely a failed copy than a graph without vertices.
    text.trim().is_empty()
        || text.trim_start().starts_with(['{', '['])
        || lines().take(HEAD_LINES).map(folded).any(is_csv_header)
        || lines().take(HEAD_LINES).any(is_glasgow_header)
            && lines().filter(|line| !line.starts_with("c ")).any(has_tie_or_colon)
}

/// Whether this is a list such as `1 (2 3)` or `1: 2 3`.
fn has_tie_or_colon(line: &str) -> bool {
    let mut words = line.split_whitespace();
    words.next().is_some_and(|id| id.ends_with(':')) || words.any(|word| word.starts_with('('))
}

#[cfg(test)]
mod tests {
    use super::*;

    fn kind(text: &str, hints: KindHints) -> Option<Kind> {
        Kind::of_text(text, Path::new("input.txt"), hints).ok()
    }

    #[test]
    fn a_damaged_market_is_still_a_market() {
        for text in ["", "{\"employers\"", "Side;Agent;Candidate\nx;y;z", "2 2\n1 (1 2)\n", "0\n2\n2\n1: 1\n"]
        {
            assert_eq!(kind(text, KindHints::default()), Some(Kind::Market), "{text}");
        }
    }

    #[test]
    fn graphs_are_known_without_an_extension() {
        for text in ["1 2\n2 1\n", "from,to\na,b\n", "c two (small)\np g 2 1\na 1 2\n", "2 2 0\n2\n1\n"] {
            assert_eq!(kind(text, KindHints::default()), Some(Kind::Graph), "{text}");
        }
    }

    #[test]
    fn a_flag_settles_what_reads_both_ways() {
        let (text, none) = ("2 2\n1 1\n2 2\n1 1\n2 2\n", KindHints::default());
        assert_eq!(kind(text, none), None);
        assert_eq!(kind(text, KindHints { market_format: true, ..none }), Some(Kind::Market));
        assert_eq!(kind(text, KindHints { graph_format: true, ..none }), Some(Kind::Graph));
    }
}
