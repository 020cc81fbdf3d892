//! The reason for each interview, within a bound on the work.
//!
//! A search for a cycle can read the whole market. Doing one for every interview would be quadratic, so
//! the searches are rationed.

use serde::Serialize;

use crate::certificate::{Checker, without_each};
use crate::market::{Market, Matching, PairId, PairSet, Profile};
use crate::stop::Stop;
use crate::{Flaw, Terms};

/// How many entries of lists the searches may read: many for each pair, and more in a small market, where
/// each takes less time.
pub(super) fn ration(market: &Market) -> usize {
    let pairs = market.possible_interviews().max(1);
    1_000_000_usize.saturating_pow(2).div_ceil(pairs).saturating_add(10 * pairs)
}

/// What happens without one interview.
#[derive(Debug, PartialEq, Serialize)]
#[serde(tag = "verdict", rename_all = "kebab-case")]
pub(super) enum Without {
    /// The flaw in words, and the other pairs that it names.
    Fails {
        flaw: String,
        pairs: Vec<usize>,
    },
    Holds,
    /// No pair could block, and no search for a cycle was left.
    Unknown,
}

/// One answer for each interview of a valid certificate, in order.
pub(super) fn reasons(
    market: &Market,
    (truth, matching, interviews): &(Profile, Matching, PairSet),
    terms: Terms,
    most_steps: usize,
) -> Vec<Without> {
    let checker = Checker::new(market, truth, matching, interviews.clone(), terms);
    let found = without_each(checker, &Stop::default(), most_steps, |pair, failure| {
        failure.map_or(Without::Holds, |failure| fails(market, pair, &Flaw::named(market, &failure)))
    });
    found.into_iter().map(|without| without.unwrap_or(Without::Unknown)).collect()
}

fn fails(market: &Market, interview: PairId, flaw: &Flaw) -> Without {
    // A cycle can be as long as the market, and be the reason for every interview on it.
    const MOST_MARKED: usize = 24;
    let named: Vec<_> = match flaw {
        Flaw::BlockingPair { pair } => vec![pair],
        Flaw::ImprovingCycle { gained, lost } => {
            itertools::interleave(gained, lost).take(MOST_MARKED).collect()
        }
        Flaw::NotDiligent { .. } | Flaw::WrongMatching { .. } => Vec::new(),
    };
    let ids = named.into_iter().filter_map(|pair| market.find_pair(pair).ok().flatten());
    let pairs = ids.filter(|&pair| pair != interview).map(PairId::index).collect();
    Without::Fails { flaw: flaw.to_string(), pairs }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::certificate::resolve_valid;
    use crate::{Certificate, Digraph, Reduction, SolveOptions, explain, solve};

    /// A market whose certificate has both kinds of reason, and that certificate.
    fn triangle() -> (Market, Certificate) {
        let mut graph = Digraph::new();
        for (tail, head) in [("u", "v"), ("v", "w"), ("w", "u")] {
            graph.add_arc(tail, head);
        }
        let market = Reduction::new(&graph).unwrap().market().clone();
        let certificate = solve(&market, &SolveOptions::default()).unwrap().certificate();
        (market, certificate)
    }

    #[test]
    fn only_the_reasons_that_need_a_search_are_left_out() {
        let ((market, certificate), terms) = (triangle(), Terms::default());
        let resolved = resolve_valid(&market, &certificate, terms).unwrap();
        let [full, hurried] = [ration(&market), 0].map(|steps| reasons(&market, &resolved, terms, steps));
        assert!(hurried.contains(&Without::Unknown));
        for (reason, full, hurried) in
            itertools::izip!(explain(&market, &certificate, terms).unwrap(), full, hurried)
        {
            let expected = reason.flaw.unwrap();
            assert!(matches!(&full, Without::Fails { flaw, .. } if *flaw == expected.to_string()));
            let is_cycle = matches!(expected, Flaw::ImprovingCycle { .. });
            assert_eq!(hurried, if is_cycle { Without::Unknown } else { full });
        }
    }
}
