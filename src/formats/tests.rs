//! Properties of every market format: what is written reads back, and damage is survived.

use std::io::{Cursor, Read, Write};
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

type Form = fn(Input) -> EmployerSheet;

const GRID: &str = "Time,Name,Rank them [Lab],Rank them [Café]\n1/5/26,Ann,1st,2\n1/6/26,Bo,2,1\n1/7/26,Zoë,1,1\n1/8/26,Dee,,\n1/9/26,Bo,1,\n";

fn sample(name: &str) -> Vec<u8> {
    std::fs::read(Path::new("instances/formats").join(name)).unwrap()
}

fn intact(name: &str) -> Just<Vec<u8>> {
    Just(sample(name))
}

/// One of the sample files, with a few stretches cut out or overwritten.
pub(super) fn damaged(samples: &'static [&str]) -> impl Strategy<Value = Vec<u8>> {
    edited(select(samples).prop_map(sample))
}

pub(super) fn edited(files: impl Strategy<Value = Vec<u8>>) -> impl Strategy<Value = Vec<u8>> {
    let junk = prop_oneof![
        "[0-9 \n\r\t,;:.\"'(){}#é\u{a0}\\[\\]-]{0,4}".prop_map(String::into_bytes),
        prop::collection::vec(any::<u8>(), 0..3),
    ];
    let edits = prop::collection::vec((any::<Index>(), 0..8_usize, junk), 1..4);
    (files, edits).prop_map(|(mut bytes, edits)| {
        for (at, len, junk) in edits {
            let start = at.index(bytes.len() + 1);
            bytes.splice(start..(start + len).min(bytes.len()), junk);
        }
        bytes
    })
}

/// No statements of columns, or a few with one of these roles.
pub(super) fn stated(roles: &'static str) -> impl Strategy<Value = Vec<Column>> {
    let column =
        (roles, "[A-D](:[A-E])?|Name|winner").prop_map(|(role, at)| format!("{role}={at}").parse().unwrap());
    prop_oneof![Just(Vec::new()), prop::collection::vec(column, 1..3)]
}

/// Damage to an archive is caught by its checksums, so its sheet is also damaged before it is packed.
fn damaged_workbooks() -> impl Strategy<Value = Vec<u8>> {
    let book = |name| std::fs::read(Path::new("tests/formats/workbooks").join(name)).unwrap();
    let repacked = |book: Vec<u8>, part: &'static str| {
        let archive = zip::ZipArchive::new(Cursor::new(book)).unwrap();
        let mut xml = Vec::new();
        archive.clone().by_name(part).unwrap().read_to_end(&mut xml).unwrap();
        edited(Just(xml)).prop_map(move |xml| {
            let (mut archive, mut zip) = (archive.clone(), zip::ZipWriter::new(Cursor::new(Vec::new())));
            for index in 0..archive.len() {
                let other = archive.by_index(index).unwrap();
                if other.name_raw() != part.as_bytes() {
                    zip.raw_copy_file(other).unwrap();
                }
            }
            let stored =
                zip::write::SimpleFileOptions::default().compression_method(zip::CompressionMethod::Stored);
            zip.start_file(part, stored).unwrap();
            zip.write_all(&xml).unwrap();
            zip.finish().unwrap().into_inner()
        })
    };
    let xls = book("all.xls");
    let overwritten = prop::collection::vec((0..xls.len(), any::<u8>()), 1..6).prop_map(move |edits| {
        let mut bytes = xls.clone();
        for (at, byte) in edits {
            bytes[at] = byte;
        }
        bytes
    });
    prop_oneof![
        damaged(&["choices.xlsx"]),
        repacked(sample("choices.xlsx"), "xl/worksheets/sheet1.xml"),
        repacked(book("all.ods"), "content.xml"),
        overwritten,
    ]
}

/// What is read from a damaged file is a valid market, and what is not is the input's fault.
fn check_survived(read: crate::Result<Market>) -> Result<(), TestCaseError> {
    match read.map(|market| market.to_json()) {
        Ok(json) => prop_assert_eq!(Market::from_json(&json)?.to_json(), json),
        Err(error) => prop_assert_eq!(error.kind(), ErrorKind::Input),
    }
    Ok(())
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
        market in prop_oneof![markets("[0-9]{1,2}"), markets("[aAé1 ,;=@#'\"\n-]{1,3}"), markets("[a\r\u{9b}]{0,2}"), markets("NA|-|None|#REF!|a ?b|1(\\.0)?")],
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
        bytes in damaged(&["lists.json", "market.csv", "market.smti", "market.hrt", "applicant-scores.csv", "dictionaries.json"]),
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
            check_survived(parse(&bytes, &options))?;
        }
    }

    #[test]
    fn damaged_halves_give_a_market_or_an_input_error(
        (applicants, employers, form) in prop_oneof![
            (damaged(&["students.csv"]), intact("projects.csv"), Just(EmployerSheet::Choices as Form)),
            (intact("students.csv"), damaged(&["projects.csv"]), Just(EmployerSheet::Choices as Form)),
            (Just(GRID.into()), damaged(&["projects.csv"]), Just(EmployerSheet::Choices as Form)),
            (edited(Just(GRID.into())), intact("projects.csv"), Just(EmployerSheet::Choices as Form)),
            (damaged(&["applicant-ranks.csv"]), intact("employer-ranks.csv"), Just(EmployerSheet::Ranks as Form)),
            (intact("applicant-ranks.csv"), damaged(&["employer-ranks.csv"]), Just(EmployerSheet::Ranks as Form)),
        ],
        coarsen in prop::option::of(1..4_usize),
        columns in stated("(applicants|employers)\\.(name|seats|choices|worst-first|tiers|ranks|scores|time|ignore)"),
    ) {
        let options = MarketOptions { employers: Some(form(Input::bytes("e", employers))), coarsen, columns, ..Default::default() };
        check_survived(parse(&applicants, &options))?;
    }

    #[test]
    fn damaged_workbooks_give_a_table_or_an_input_error(bytes in damaged_workbooks()) {
        match Table::read(&Input::bytes("book.xlsx#Students", bytes)) {
            Ok(table) => prop_assert!(table.rows().all(|row| row.is_ok()), "{}", table.text()),
            Err(error) => prop_assert_eq!(error.kind(), ErrorKind::Input),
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
