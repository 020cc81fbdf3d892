//! The reason for each interview, within a bound on the work.
//!
//! A pair that could block is found in the lists of two agents, but each search for a cycle reads
//! the whole market. Doing one for every interview is quadratic, so the searches are rationed.

use serde::Serialize;

use crate::certificate::Checker;
use crate::market::{Market, Matching, PairId, PairSet, Profile};
use crate::{Flaw, Goal, Terms};

/// The size of market, in possible interviews, that gets just one search. Half that size gets
/// four, since a search of a smaller market also takes less time for each pair.
#[derive(Clone, Copy)]
pub(super) struct Effort(usize);

impl Effort {
    pub const BOUNDED: Self = Self(1_000_000);
    pub const UNBOUNDED: Self = Self(usize::MAX);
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
    effort: Effort,
) -> Vec<Without> {
    let checker = |terms| Checker::new(market, truth, matching, interviews.clone(), terms);
    let (mut local, mut whole) = (checker(Terms { goal: Goal::Stable, ..terms }), checker(terms));
    let without = |checker: &mut Checker, pair| Some(Flaw::named(market, &checker.failure_without(pair)?));
    let (mut reasons, mut open) = (Vec::new(), Vec::new());
    for (place, pair) in interviews.iter().enumerate() {
        let flaw = without(&mut local, pair);
        let is_settled = terms.goal == Goal::Stable || matches!(flaw, Some(Flaw::BlockingPair { .. }));
        if !is_settled {
            open.push((flaw.is_some(), place, pair));
        }
        let otherwise = if is_settled { Without::Holds } else { Without::Unknown };
        reasons.push(flaw.map_or(otherwise, |flaw| fails(market, pair, &flaw)));
    }
    // Those that diligence already explains come last.
    open.sort_unstable();
    let searches = (effort.0 / market.possible_interviews().max(1)).saturating_pow(2);
    for (_, place, pair) in open.into_iter().take(searches) {
        reasons[place] = without(&mut whole, pair).map_or(Without::Holds, |flaw| fails(market, pair, &flaw));
    }
    reasons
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
        let [full, hurried] =
            [Effort::BOUNDED, Effort(0)].map(|effort| reasons(&market, &resolved, terms, effort));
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
