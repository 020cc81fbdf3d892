//! The page of one market and its certificate.

use serde::Serialize;

use super::arcs::Removal;
use super::claims::{Claims, Stated};
use super::reasons::{Without, ration, reasons};
use super::{Content, Page};
use crate::certificate::resolve_valid;
use crate::export::read_certificate;
use crate::formats::{Input, Reading};
use crate::market::{Market, PairId, Side};
use crate::solve::forced_ids;
use crate::text::{counted, printable};
use crate::{Certificate, Cost, Error, Flaw, Goal, Result, Terms, verify};

/// Options for [`certificate_page`] and [`arcs_page`](super::arcs_page). Start from the default and set the fields you need.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct PageOptions {
    /// The heading, if the market has no name.
    pub title: String,
    /// A line that says how the market was read, such as [`Reading::description`](crate::formats::Reading).
    pub read: Option<String>,
    /// What the interviews must prove. By default the certificate's file says.
    pub goal: Option<Goal>,
    /// Whether every matched pair must have met. By default the certificate's file says.
    pub diligent: Option<bool>,
    /// Find the reason for every interview, even where a very large market makes that slow.
    pub all_reasons: bool,
}

/// Only a certificate that passes the checker is drawn.
#[derive(Debug)]
pub enum Checked {
    /// It passed.
    Valid(Box<Page>),
    /// It has this flaw under these terms.
    Invalid(Terms, Flaw),
}

/// Agents are known by their place in their side, and pairs by their place in `pairs`.
#[derive(Debug, Serialize)]
pub(super) struct Drawing {
    #[serde(flatten)]
    terms: Terms,
    #[serde(skip_serializing_if = "Option::is_none")]
    read: Option<String>,
    pub claims: Claims,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub graph: Option<Removal>,
    #[serde(flatten)]
    prices: Option<Prices>,
    employers: Vec<String>,
    applicants: Vec<String>,
    /// Every possible interview.
    pairs: Vec<[usize; 2]>,
    matched: Vec<usize>,
    interviews: Vec<Interview>,
}

#[derive(Debug, Serialize)]
struct Interview {
    pair: usize,
    forced: bool,
    #[serde(skip_serializing_if = "std::ops::Not::not")]
    held: bool,
    without: Without,
}

#[derive(Debug, Serialize)]
struct Prices {
    /// Of the certificate.
    cost: Cost,
    /// Of each pair.
    costs: Vec<Cost>,
}

/// Checks and draws a certificate: JSON with `interviews`, a sheet of them, or another solver's solution.
///
/// ```
/// use matchcert::formats::Input;
/// use matchcert::report::{Checked, PageOptions, certificate_page};
///
/// let market = matchcert::Market::read("instances/figure-4.json")?;
/// let solved = matchcert::solve(&market, &Default::default())?.to_json();
/// let checked = certificate_page(&market, &Input::bytes("solved.json", solved), &PageOptions::default())?;
/// assert!(matches!(checked, Checked::Valid(page) if page.html().contains("<script")));
/// # Ok::<(), matchcert::Error>(())
/// ```
///
/// # Errors
/// If the certificate cannot be read, or the market lacks a truth or is outside the goal's test.
pub fn certificate_page(market: &Market, certificate: &Input, options: &PageOptions) -> Result<Checked> {
    let in_file = |error: Error| error.in_file(certificate.label());
    let certificate = &certificate.rereadable()?;
    let stated = Stated::read(certificate);
    let terms = stated.terms(options.goal, options.diligent).map_err(in_file)?;
    terms.goal.supported_truth(market)?;
    let Reading { value: interviews, warnings: from_reader, .. } =
        read_certificate(certificate, market, terms)?;
    let verdict = verify(market, &interviews, terms).map_err(in_file)?;
    if let Some(flaw) = verdict.flaw {
        return Ok(Checked::Invalid(terms, flaw));
    }
    let mut warnings = Vec::new();
    if !verdict.ignored.is_empty() {
        let interviews = counted(verdict.ignored.len(), "interview");
        warnings.push(format!("the page leaves out {interviews} in which neither lists the other"));
    }
    let claims = stated.claims_or_warn(terms, verdict.size, verdict.cost, &mut warnings);
    let drawing = Drawing { claims, ..draw(market, &interviews, terms, options, &mut warnings)? };
    let own = warnings.iter().map(|warning| format!("{}: {warning}", certificate.label()));
    Ok(Checked::Valid(Box::new(Page {
        title: printable(market.name.as_deref().unwrap_or(&options.title)).into_owned(),
        content: Content::Certificate(Box::new(drawing)),
        warnings: from_reader.into_iter().chain(own).collect(),
    })))
}

/// All that is computed afresh, and no claims.
pub(super) fn draw(
    market: &Market,
    certificate: &Certificate,
    terms: Terms,
    options: &PageOptions,
    warnings: &mut Vec<String>,
) -> Result<Drawing> {
    let resolved = resolve_valid(market, certificate, terms)?;
    let (_, matching, interviews) = &resolved;
    let cost = market.stated_cost(market.total_price(interviews));
    let steps = if options.all_reasons { usize::MAX } else { ration(market) };
    let (forced, reasons) = (forced_ids(market, terms)?, reasons(market, &resolved, terms, steps));
    let unknown = reasons.iter().filter(|&reason| *reason == Without::Unknown).count();
    if unknown > 0 {
        let interviews = counted(unknown, "interview");
        warnings.push(format!("to save time, the page gives no reason for {interviews}; use --all-reasons"));
    }
    let names = |side| market.side(side).iter().map(|agent| printable(&agent.name).into_owned()).collect();
    let ends = |pair| Side::BOTH.map(|side| market.ends(pair).agent(side).index());
    let costs = || market.pair_ids().map(|pair| market.scale().cost(market.price(pair))).collect();
    let interview = |(pair, without): (PairId, _)| Interview {
        pair: pair.index(),
        forced: forced.contains(pair),
        held: market.is_held(pair),
        without,
    };
    Ok(Drawing {
        terms,
        read: options.read.as_deref().map(|read| printable(read).into_owned()),
        claims: Claims::default(),
        graph: None,
        prices: cost.map(|cost| Prices { cost, costs: costs() }),
        employers: names(Side::Employer),
        applicants: names(Side::Applicant),
        pairs: market.pair_ids().map(ends).collect(),
        matched: matching.pairs().iter().map(PairId::index).collect(),
        interviews: interviews.iter().zip(reasons).map(interview).collect(),
    })
}
