//! Writing a market in any format, and what each format cannot hold.

use std::io::{self, Write};

use super::{MarketFormat, glasgow, long_csv, write_json};
use crate::Market;
use crate::market::{Agent, BySide, Side, described};

/// A kind of information that some format has no place for.
#[derive(Clone, Copy, Debug, PartialEq, Eq, clap::ValueEnum)]
pub(crate) enum Loss {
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
    pub fn noun(self) -> &'static str {
        match self {
            Self::Truth => "truth",
            Self::Above => "partial order",
            Self::Names => "name",
            Self::Capacities => "capacity",
        }
    }

    /// The first agent who would suffer this loss in `format`.
    pub fn first_victim(self, market: &Market, format: MarketFormat) -> Option<String> {
        Side::BOTH.into_iter().find_map(|side| {
            market
                .side(side)
                .iter()
                .find(|agent| self.befalls(agent, format))
                .map(|agent| described(side, &agent.name))
        })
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

/// Writes as much of the market as the format can hold.
pub(crate) fn write_market(market: &Market, format: MarketFormat, out: &mut dyn Write) -> io::Result<()> {
    let names = BySide::from_fn(|side| {
        let agents = market.side(side);
        if agents.iter().any(|agent| Loss::Names.befalls(agent, format)) {
            (1..=agents.len()).map(|number| number.to_string()).collect()
        } else {
            agents.iter().map(|agent| agent.name.clone()).collect()
        }
    });
    match format {
        MarketFormat::Json => write_json(market, out),
        MarketFormat::Csv => long_csv::write(market, &names, out),
        MarketFormat::Smti | MarketFormat::Hrt => {
            glasgow::write(market, &names, format == MarketFormat::Hrt, out)
        }
    }
}
