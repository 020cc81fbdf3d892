//! Properties of every market format: what is written reads back, and damage is survived.

use std::path::Path;

use clap::ValueEnum;
use proptest::prelude::*;
use proptest::sample::{Index, select};
use proptest::test_runner::RngSeed;

use super::*;
use crate::market::{BySide, Side};
use crate::{Certificate, ErrorKind, Market, Preferences, Rankings};

pub(super) fn seeded() -> ProptestConfig {
    ProptestConfig {
        cases: 2000,
        rng_seed: RngSeed::Fixed(1),
        failure_persistence: None,
        ..Default::default()
    }
}

/// One of the sample files, with a few stretches cut out or overwritten.
pub(super) fn damaged(samples: &'static [&str]) -> impl Strategy<Value = Vec<u8>> {
    let junk = prop_oneof![
        "[0-9 \n\r\t,;:.\"'(){}#é\u{a0}\\[\\]-]{0,4}".prop_map(String::into_bytes),
        prop::collection::vec(any::<u8>(), 0..3),
    ];
    let edits = prop::collection::vec((any::<Index>(), 0..8_usize, junk), 1..4);
    (select(samples), edits).prop_map(|(sample, edits)| {
        let mut bytes = std::fs::read(Path::new("instances/formats").join(sample)).unwrap();
        for (at, len, junk) in edits {
            let start = at.index(bytes.len() + 1);
            bytes.splice(start..(start + len).min(bytes.len()), junk);
        }
        bytes
    })
}

fn parse(bytes: &[u8], options: &MarketOptions) -> crate::Result<Market> {
    Ok(read_market(&Input::bytes("m", bytes), options)?.value)
}

/// A small market with ties, unreturned and empty lists, and perhaps a truth and partial orders.
fn markets(name: &'static str) -> impl Strategy<Value = Market> {
    let agent = (prop::collection::vec(0..4_usize, 4), 0..3_usize, prop::bool::weighted(0.1));
    let side = || prop::collection::btree_map(name, agent.clone(), 0..5);
    (side(), side(), any::<Option<u64>>()).prop_map(|(employers, applicants, seed)| {
        let sides = BySide([employers, applicants]);
        let mut builder = Market::builder();
        for side in Side::BOTH {
            for (name, (tiers, seats, is_partial)) in &sides[side] {
                let tier =
                    |number| sides[side.other()].keys().zip(tiers).filter(move |&(_, &tier)| tier == number);
                let tier = |number| tier(number).map(|(name, _)| name);
                let mut preferences = (0..3).map(tier).fold(Preferences::new(), Preferences::tier);
                if let Some((better, worse)) = tier(0).zip(tier(0).skip(1)).next().filter(|_| *is_partial) {
                    preferences = preferences.above(better, worse);
                }
                builder = match side {
                    Side::Employer => builder.employer(name, preferences.capacity(*seats)),
                    Side::Applicant => builder.applicant(name, preferences),
                };
            }
        }
        seed.into_iter().fold(builder.build().unwrap(), Market::with_random_truth)
    })
}

proptest! {
    #![proptest_config(seeded())]

    #[test]
    fn a_market_reads_back_the_same_exactly_if_no_loss_is_foretold(
        market in prop_oneof![markets("[0-9]{1,2}"), markets("[aAé1 ,;=@#'\"\n-]{1,3}"), markets("[a\r\u{9b}]{0,2}")],
    ) {
        for &format in MarketFormat::value_variants() {
            let mut bytes = Vec::new();
            MarketWriter::new(&market, format, Loss::value_variants())?.write(&mut bytes).unwrap();
            let read = parse(&bytes, &MarketOptions { format: Some(format), ..Default::default() })?;
            let is_lossless = MarketWriter::new(&market, format, &[]).is_ok();
            let is_same = Side::BOTH.iter().all(|&side| read.side(side) == market.side(side));
            prop_assert_eq!(is_same, is_lossless, "{}", String::from_utf8_lossy(&bytes));
        }
    }

    #[test]
    fn damage_gives_a_market_or_an_input_error(
        bytes in damaged(&["lists.json", "market.csv", "market.smti", "market.hrt", "applicant-scores.csv"]),
    ) {
        let scores = MarketOptions {
            employers: Some(EmployerSheet::Scores(Input::path("instances/formats/employer-scores.csv"))),
            capacities: Some(Input::path("instances/formats/capacities.csv")),
            employer_scale: Scale { unacceptable: Some(0.0), precision: Precision::Step(0.1) },
            applicant_scale: Scale { unacceptable: Some(0.0), precision: Precision::Margin(0.1) },
            mutual_only: true,
            truth_seed: Some(1),
            ..Default::default()
        };
        let formats = MarketFormat::value_variants().iter().copied().map(Some).chain([None]);
        let options = formats.map(|format| MarketOptions { format, ..Default::default() });
        for options in options.chain([scores]) {
            match parse(&bytes, &options).map(|market| market.to_json()) {
                Ok(json) => prop_assert_eq!(Market::from_json(&json)?.to_json(), json),
                Err(error) => prop_assert_eq!(error.kind(), ErrorKind::Input),
            }
        }
    }

    #[test]
    fn damaged_certificates_and_rankings_are_read_only_if_still_json(
        bytes in damaged(&["certificate.json", "rankings.json"]),
    ) {
        let text = String::from_utf8_lossy(&bytes);
        let is_read = Certificate::from_json(&text).is_ok() || Rankings::from_json(&text).is_ok();
        prop_assert!(!is_read || serde_json::from_str::<serde::de::IgnoredAny>(&text).is_ok());
    }
}
