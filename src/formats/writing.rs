//! Writing a market in any format, and what each format cannot hold.

use std::io::{self, Write};

use clap::ValueEnum;
use itertools::Itertools;

use super::layout::spelled;
use super::{MarketFormat, glasgow, long_csv, write_json};
use crate::market::{Agent, BySide, Side, described};
use crate::text::composed;
use crate::{Error, Market, OutputFormat, Result};

/// A kind of information that some format has no place for.
#[derive(Clone, Copy, Debug, PartialEq, Eq, clap::ValueEnum)]
#[non_exhaustive]
pub enum Loss {
    /// The true order within tiers
    Truth,
    /// The comparisons of a partial order within tiers
    Above,
    /// Names, which become 1, 2, 3 and so on
    Names,
    /// Capacities, which become 1
    Capacities,
}

impl Loss {
    fn noun(self) -> &'static str {
        match self {
            Self::Truth => "truth",
            Self::Above => "partial order",
            Self::Names => "name",
            Self::Capacities => "capacity",
        }
    }

    /// The first agent who would suffer this loss in `format`.
    fn first_victim(self, market: &Market, format: MarketFormat) -> Option<String> {
        Side::BOTH
            .into_iter()
            .find_map(|side| Some(described(side, &self.victim(market.side(side), format)?.name)))
    }

    fn victim(self, agents: &[Agent], format: MarketFormat) -> Option<&Agent> {
        let victim = agents.iter().find(|agent| self.befalls(agent, format));
        if (self, format) != (Self::Names, MarketFormat::Csv) {
            return victim;
        }
        // A sheet has one name for both ways to encode an accent.
        victim.or_else(|| agents.iter().duplicates_by(|agent| composed(&agent.name).into_owned()).next())
    }

    fn befalls(self, agent: &Agent, format: MarketFormat) -> bool {
        use MarketFormat::{Csv, Hrt, Json, Smti};
        match (self, format) {
            (_, Json) | (Self::Truth, Csv) | (Self::Capacities, Csv | Hrt) => false,
            (Self::Truth, Smti | Hrt) => agent.truth.is_some() && !agent.prior.is_strict(),
            (Self::Above, _) => !agent.prior.is_tiers(),
            (Self::Names, Csv) => !long_csv::holds_name(&agent.name),
            (Self::Names, Smti | Hrt) => !glasgow::holds_name(&agent.name),
            (Self::Capacities, Smti) => agent.capacity != 1,
        }
    }
}

impl From<MarketFormat> for OutputFormat {
    fn from(format: MarketFormat) -> Self {
        match format {
            MarketFormat::Json => Self::Json,
            MarketFormat::Csv => Self::Csv,
            MarketFormat::Smti => Self::Smti,
            MarketFormat::Hrt => Self::Hrt,
        }
    }
}

/// A market that is ready to be written in some format, with no loss but what the caller allows.
///
/// ```
/// use matchcert::Market;
/// use matchcert::formats::{Loss, MarketFormat, MarketWriter};
///
/// let market = Market::from_json(r#"{"employers": {"lab": ["ann"]}, "applicants": {"ann": ["lab"]}}"#)?;
/// assert!(MarketWriter::new(&market, MarketFormat::Smti, &[]).is_err());
/// let mut text = Vec::new();
/// MarketWriter::new(&market, MarketFormat::Smti, &[Loss::Names])?.write(&mut text)?;
/// assert!(text == b"0\n1\n1\n1 1\n1 1\n");
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Copy, Debug)]
pub struct MarketWriter<'a> {
    market: &'a Market,
    format: MarketFormat,
}

impl<'a> MarketWriter<'a> {
    /// Checks that `format` can hold the market, apart from the `allowed` losses.
    ///
    /// # Errors
    /// If something else would be lost. The error names an agent for each kind.
    pub fn new(market: &'a Market, format: MarketFormat, allowed: &[Loss]) -> Result<Self> {
        let (mut losses, mut refused) = (Vec::new(), Vec::new());
        for loss in Loss::value_variants() {
            let Some(victim) = loss.first_victim(market, format) else { continue };
            losses.push(spelled(loss));
            if !allowed.contains(loss) {
                refused.push(format!("the {} of {victim}", loss.noun()));
            }
        }
        if refused.is_empty() {
            return Ok(Self { market, format });
        }
        Err(Error::input(
            format!("{} cannot hold {}, so that would be lost", spelled(&format), refused.join(", or ")),
            format!("write JSON, or allow it with --drop {}", losses.iter().format(",")),
        ))
    }

    /// What is left out without being asked, since no result depends on it.
    pub fn warnings(&self) -> Vec<String> {
        let mut warnings = Vec::new();
        if self.format != MarketFormat::Json && (self.market.name.is_some() || self.market.comment.is_some())
        {
            warnings.push("only JSON keeps the market's name and comment".to_owned());
        }
        warnings
    }

    /// Writes the market.
    ///
    /// # Errors
    /// If `out` fails.
    pub fn write(&self, out: &mut dyn Write) -> io::Result<()> {
        let names = || BySide::from_fn(|side| self.names(side));
        match self.format {
            MarketFormat::Json => write_json(self.market, out),
            MarketFormat::Csv => long_csv::write(self.market, &names(), out),
            MarketFormat::Smti => glasgow::write(self.market, &names(), false, out),
            MarketFormat::Hrt => glasgow::write(self.market, &names(), true, out),
        }
    }

    /// A side's names, or numbers for all if the format cannot hold one of them.
    fn names(&self, side: Side) -> Vec<String> {
        let agents = self.market.side(side);
        if Loss::Names.victim(agents, self.format).is_some() {
            (1..=agents.len()).map(|number| number.to_string()).collect()
        } else {
            agents.iter().map(|agent| agent.name.clone()).collect()
        }
    }
}
