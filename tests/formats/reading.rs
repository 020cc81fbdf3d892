//! Reading through the library, with a short way to write what should come out.

use itertools::Itertools;
use matchcert::formats::{EmployerSheet, Input, MarketOptions, Reading, read_market};
use matchcert::{Lists, Market, Result};

pub struct Read(pub Result<Reading<Market>>);

/// A market in one file.
pub fn whole(name: &str, content: impl Into<Vec<u8>>) -> Read {
    Read(read_market(&Input::bytes(name, content), &MarketOptions::default()))
}

/// A market in the files `a.csv` and `e.csv`.
pub fn halves(
    form: fn(Input) -> EmployerSheet,
    [applicants, employers]: [&str; 2],
    set: impl FnOnce(&mut MarketOptions),
) -> Read {
    let mut options = MarketOptions::default();
    options.employers = Some(form(Input::bytes("e.csv", employers)));
    set(&mut options);
    Read(read_market(&Input::bytes("a.csv", applicants), &options))
}

/// The employers and then the applicants, as in `Oak*2: Uma=Vic Wu; Elm: Wu | Uma: Oak`.
pub fn lists(market: &Market) -> String {
    let line = |name: &str, lists: Lists| {
        let seats = if lists.capacity == 1 { String::new() } else { format!("*{}", lists.capacity) };
        format!("{name}{seats}:{}", lists.tiers.iter().map(|tier| format!(" {}", tier.join("="))).join(""))
    };
    let employers = market.employers().map(|name| line(name, market.employer(name).unwrap())).join("; ");
    let applicants = market.applicants().map(|name| line(name, market.applicant(name).unwrap())).join("; ");
    format!("{employers} | {applicants}")
}

impl Read {
    #[track_caller]
    pub fn done(&self) -> &Reading<Market> {
        match &self.0 {
            Ok(reading) => reading,
            Err(error) => panic!("{error}"),
        }
    }

    #[track_caller]
    pub fn gives(self, expected: &str) -> Self {
        assert_eq!(lists(&self.done().value), expected);
        self
    }

    #[track_caller]
    pub fn warns(self, message: &str) -> Self {
        let warnings = &self.done().warnings;
        assert!(warnings.iter().any(|warning| warning.contains(message)), "{message}: {warnings:?}");
        self
    }

    #[track_caller]
    pub fn quietly(self) -> Self {
        assert_eq!(self.done().warnings, [""; 0]);
        self
    }

    #[track_caller]
    pub fn refuses(self, message: &str) {
        match self.0 {
            Ok(reading) => panic!("expected {message}, but read {}", lists(&reading.value)),
            Err(error) => assert!(error.to_string().contains(message), "expected {message}: {error}"),
        }
    }
}
