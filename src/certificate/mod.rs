//! Certificates, and the independent test of one.
//!
//! Interviews are a *certificate* when the matching meets the goal in every profile that agrees
//! with the priors and with what the interviews reveal.

mod carried;
mod checker;
mod counterexample;
mod cycle;
mod explainer;
mod flaw;
mod rankings;

use std::fmt::{self, Display};

use serde::Serialize;

pub(crate) use carried::{Carried, Season};
pub(crate) use checker::Checker;
use checker::Failure;
pub(crate) use cycle::chordless_cycle;
pub(crate) use explainer::without_each;
pub use flaw::Flaw;
pub use rankings::{Rankings, Unacceptable, Withdrawals};

use crate::market::{Market, Matching, Pair, PairSet, Profile, Side};
use crate::stop::Stop;
use crate::{Cost, Error, Result, Terms};

/// Interviews that are claimed to prove something about a matching.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Certificate {
    /// The interviews, in any order.
    pub interviews: Vec<Pair>,
    /// The matching. Only [`Goal::Stable`](crate::Goal::Stable) needs it; if given, it is checked.
    pub matching: Option<Vec<Pair>>,
}

impl Certificate {
    /// A certificate of these interviews, for whichever matching the goal determines.
    pub fn new(interviews: impl IntoIterator<Item = Pair>) -> Self {
        Self { interviews: interviews.into_iter().collect(), matching: None }
    }

    /// States the matching too.
    #[must_use]
    pub fn with_matching(mut self, matching: impl IntoIterator<Item = Pair>) -> Self {
        self.matching = Some(matching.into_iter().collect());
        self
    }
}

/// The answer of [`verify`].
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct Verdict {
    /// Whether the interviews are a certificate.
    pub valid: bool,
    /// The number of different interviews, without the `ignored` ones.
    pub size: usize,
    /// What they cost, if the market has costs or held interviews.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub cost: Option<Cost>,
    /// Interviews in which neither lists the other, and so neither learns anything.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub ignored: Vec<Pair>,
    /// What is wrong, if they are no certificate.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub flaw: Option<Flaw>,
    /// If they reveal too little: a profile that agrees with them, in which the matching fails.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub counterexample: Option<Rankings>,
}

/// Why one interview of a certificate is there. Displays as a sentence.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct Reason {
    /// The interview.
    pub interview: Pair,
    /// What it costs, if the market has costs or held interviews.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub cost: Option<Cost>,
    /// Whether it was held already.
    #[serde(skip_serializing_if = "std::ops::Not::not")]
    pub held: bool,
    /// What goes wrong without it, or `None` if it can be dropped.
    pub flaw: Option<Flaw>,
}

impl Display for Reason {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "Without {}", self.interview)?;
        match self.cost {
            _ if self.held => write!(f, " (held)")?,
            Some(cost) => write!(f, " (cost {cost})")?,
            None => {}
        }
        match &self.flaw {
            Some(flaw) => write!(f, ", {flaw}."),
            None if self.held => write!(f, ", nothing would change."),
            None => write!(f, ", nothing changes, so it can be dropped."),
        }
    }
}

/// Tests a certificate in polynomial time. The market's held interviews count as part of it.
///
/// ```
/// use matchcert::{Certificate, Market, Pair, Terms, verify};
///
/// let market = Market::from_json(r#"{
///     "employers": {"lab": {"truth": ["bo", "ann"]}},
///     "applicants": {"ann": ["lab"], "bo": ["lab"]}
/// }"#)?;
/// let only_bo = Certificate::new([Pair::new("lab", "bo")]);
/// let verdict = verify(&market, &only_bo, Terms::default())?;
/// assert!(!verdict.valid);
/// assert_eq!(verdict.counterexample.unwrap().employers["lab"], ["ann", "bo"]);
/// # Ok::<(), matchcert::Error>(())
/// ```
///
/// # Errors
/// If a name is unknown, the market lacks a truth, or the goal needs a matching and none is stated.
pub fn verify(market: &Market, certificate: &Certificate, terms: Terms) -> Result<Verdict> {
    let Claim { truth, interviews, ignored, matching } = Claim::resolve(market, certificate, terms)?;
    let (size, cost) = (interviews.len(), market.stated_cost(market.total_price(&interviews)));
    let (flaw, counterexample) = match matching {
        Err(flaw) => (Some(flaw), None),
        Ok(matching) => {
            let checker = Checker::new(market, &truth, &matching, interviews, terms);
            let failure = checker.failure();
            let orders = failure.as_ref().and_then(|failure| checker.counterexample(failure));
            (
                failure.map(|failure| Flaw::named(market, &failure)),
                orders.map(|orders| Rankings::named(market, &orders)),
            )
        }
    };
    Ok(Verdict { valid: flaw.is_none(), size, cost, ignored, flaw, counterexample })
}

/// Says for each interview of a valid certificate what would go wrong without it.
///
/// # Errors
/// As [`verify`], and if the certificate is not valid.
pub fn explain(market: &Market, certificate: &Certificate, terms: Terms) -> Result<Vec<Reason>> {
    let (truth, matching, interviews) = resolve_valid(market, certificate, terms)?;
    Ok(reasons(market, &truth, &matching, &interviews, terms, &Stop::default()))
}

/// Leaves out the interviews that `stop` left no time for.
pub(crate) fn reasons(
    market: &Market,
    truth: &Profile,
    matching: &Matching,
    interviews: &PairSet,
    terms: Terms,
    stop: &Stop,
) -> Vec<Reason> {
    let reason = |pair, failure: Option<Failure>| Reason {
        interview: market.named(pair),
        cost: market.stated_cost(market.price(pair)),
        held: market.is_held(pair),
        flaw: failure.map(|failure| Flaw::named(market, &failure)),
    };
    let checker = Checker::new(market, truth, matching, interviews.clone(), terms);
    without_each(checker, stop, usize::MAX, reason).into_iter().flatten().collect()
}

/// The truth, the matching and the interviews of a certificate that the user must have got right.
pub(crate) fn resolve_valid(
    market: &Market,
    certificate: &Certificate,
    terms: Terms,
) -> Result<(Profile, Matching, PairSet)> {
    let invalid = |flaw: Flaw| {
        let fix = "use the market, --goal, --diligent and --truth-seed that it was made with";
        Error::input(format!("the certificate is not valid: {flaw}"), fix)
    };
    let Claim { truth, interviews, matching, .. } = Claim::resolve(market, certificate, terms)?;
    let matching = matching.map_err(invalid)?;
    match Checker::new(market, &truth, &matching, interviews.clone(), terms).failure() {
        Some(failure) => Err(invalid(Flaw::named(market, &failure))),
        None => Ok((truth, matching, interviews)),
    }
}

/// The gate that every certificate made by this crate passes before anyone sees it.
pub(crate) fn check_own(
    market: &Market,
    profile: &Profile,
    matching: &Matching,
    interviews: &PairSet,
    terms: Terms,
) -> Result<()> {
    let flaw = overfull(market, matching).or_else(|| {
        let failure = Checker::new(market, profile, matching, interviews.clone(), terms).failure()?;
        Some(Flaw::named(market, &failure))
    });
    flaw.map_or(Ok(()), |flaw| Err(Error::internal(format!("an answer failed the check: {flaw}"))))
}

/// A certificate with its names looked up.
struct Claim {
    truth: Profile,
    interviews: PairSet,
    ignored: Vec<Pair>,
    matching: std::result::Result<Matching, Flaw>,
}

impl Claim {
    fn resolve(market: &Market, certificate: &Certificate, terms: Terms) -> Result<Self> {
        let truth = terms.goal.supported_truth(market)?;
        let (mut interviews, ignored) = look_up(market, &certificate.interviews, "interviews")?;
        for pair in market.held().into_iter().flat_map(PairSet::iter) {
            interviews.set(pair, true);
        }
        let optimal = terms.goal.favoured().map(|side| Matching::optimal(market, &truth, side));
        let matching = match (&certificate.matching, optimal) {
            (Some(stated), optimal) => {
                let (pairs, strangers) = look_up(market, stated, "matching")?;
                let stated = Matching::new(market, pairs);
                let flaw = impossible(market, &stated, strangers)
                    .or_else(|| differs(market, &stated, &optimal?, terms));
                flaw.map_or(Ok(stated), Err)
            }
            (None, Some(optimal)) => Ok(optimal),
            (None, None) => {
                let fix = "add \"matching\": [[employer, applicant], …] to the certificate";
                return Err(Error::input("the goal stable needs the certificate to state its matching", fix));
            }
        };
        Ok(Self { truth, interviews, ignored, matching })
    }
}

/// The possible interviews among `pairs`, and the rest.
pub(crate) fn look_up(market: &Market, pairs: &[Pair], key: &str) -> Result<(PairSet, Vec<Pair>)> {
    let (mut found, mut strangers) = (PairSet::of(market, []), Vec::new());
    for (index, pair) in pairs.iter().enumerate() {
        match market.find_pair(pair).map_err(|error| error.at(format!("pair {} of \"{key}\"", index + 1)))? {
            Some(id) => found.set(id, true),
            None => strangers.push(pair.clone()),
        }
    }
    Ok((found, strangers))
}

fn impossible(market: &Market, matching: &Matching, strangers: Vec<Pair>) -> Option<Flaw> {
    let one_sided = matching.pairs().iter().filter(|&pair| market.ends(pair).mutual().is_none());
    match strangers.into_iter().chain(one_sided.map(|pair| market.named(pair))).next() {
        Some(pair) => Some(Flaw::WrongMatching { pair, cause: "do not both accept each other".to_owned() }),
        None => overfull(market, matching),
    }
}

fn overfull(market: &Market, matching: &Matching) -> Option<Flaw> {
    Side::BOTH.into_iter().find_map(|side| {
        market.ids(side).find_map(|id| {
            let agent = market.agent(side, id);
            let &extra = matching.partners(side, id).get(agent.capacity)?;
            let cause = format!("is one partner too many for the {}", side.noun());
            Some(Flaw::WrongMatching { pair: market.named(agent.list[extra].pair), cause })
        })
    })
}

fn differs(market: &Market, stated: &Matching, optimal: &Matching, terms: Terms) -> Option<Flaw> {
    let pair =
        market.pair_ids().find(|&pair| stated.pairs().contains(pair) != optimal.pairs().contains(pair))?;
    let cause = match stated.pairs().contains(pair) {
        true => format!("is not in the {} matching", terms.goal),
        false => format!("is missing, though it is in the {} matching", terms.goal),
    };
    Some(Flaw::WrongMatching { pair: market.named(pair), cause })
}
