//! The page of one market and its certificate.

use serde::Serialize;

use super::claims::{Claims, Stated};
use super::reasons::{Effort, Without, reasons};
use super::{Content, Page};
use crate::certificate::resolve_valid;
use crate::market::{Market, PairId, Side};
use crate::solve::forced_ids;
use crate::text::{counted, printable};
use crate::{Certificate, Result, Terms};

/// Agents are known by their place in their side, and pairs by their place in `pairs`.
#[derive(Serialize)]
pub(super) struct Drawing {
    #[serde(flatten)]
    terms: Terms,
    claims: Claims,
    employers: Vec<String>,
    applicants: Vec<String>,
    /// Every possible interview.
    pairs: Vec<[usize; 2]>,
    matched: Vec<usize>,
    interviews: Vec<Interview>,
}

#[derive(Serialize)]
struct Interview {
    pair: usize,
    forced: bool,
    without: Without,
}

impl Page {
    /// Draws a certificate that passes the checker. `title` serves if the market has no name.
    pub fn of_certificate(
        title: &str,
        market: &Market,
        (certificate, stated): (&Certificate, &Stated),
        terms: Terms,
        effort: Effort,
        warnings: &mut Vec<String>,
    ) -> Result<Self> {
        let resolved = resolve_valid(market, certificate, terms)?;
        let (_, matching, held) = &resolved;
        let claims = stated.claims(terms, held.len()).unwrap_or_else(|cause| {
            warnings.push(format!("its status and bounds are left out, since {cause}"));
            Claims::default()
        });
        let (forced, reasons) = (forced_ids(market, terms)?, reasons(market, &resolved, terms, effort));
        let unknown = reasons.iter().filter(|&reason| *reason == Without::Unknown).count();
        if unknown > 0 {
            let interviews = counted(unknown, "interview");
            warnings
                .push(format!("to save time, the page gives no reason for {interviews}; use --all-reasons"));
        }
        let names =
            |side| market.side(side).iter().map(|agent| printable(&agent.name).into_owned()).collect();
        let ends = |pair| Side::BOTH.map(|side| market.ends(pair).agent(side).index());
        let interview = |(pair, without): (PairId, _)| Interview {
            pair: pair.index(),
            forced: forced.contains(pair),
            without,
        };
        let drawing = Drawing {
            terms,
            claims,
            employers: names(Side::Employer),
            applicants: names(Side::Applicant),
            pairs: market.pair_ids().map(ends).collect(),
            matched: matching.pairs().iter().map(PairId::index).collect(),
            interviews: held.iter().zip(reasons).map(interview).collect(),
        };
        let title = printable(market.name.as_deref().unwrap_or(title)).into_owned();
        Ok(Self { title, content: Content::Certificate(drawing) })
    }
}
