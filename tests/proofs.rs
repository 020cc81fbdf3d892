//! Proofs, as VeriPB judges them. The tests that need `veripb` on the path run with `--ignored`.

mod harness;

use std::collections::BTreeSet;
use std::fs;
use std::process::Command;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};

use harness::{Folder, assert_tells, text, veripb};
use itertools::Itertools;
use matchcert::{
    Cost, Digraph, Engine, Goal, Market, Pair, Reduction, Solution, SolveOptions, Status, Terms, solve,
};
use rand::{Rng, SeedableRng};
use rand_chacha::ChaCha8Rng;

/// Each presolve rule and each kind of row or step, as the comments in a proof name them.
const TOPICS: [&str; 13] = [
    "bottleneck",
    "closed node",
    "cycle",
    "cycle with reversed arcs",
    "dominance",
    "exclusion",
    "fixing",
    "necessary",
    "part",
    "requirement",
    "twins",
    "two-cycle",
    "zero-half cut",
];

/// The bounds that VeriPB accepts of the files `p.opb` and `p.pbp`.
fn verdict(folder: &Folder) -> Option<(u64, u64)> {
    let printed = veripb(folder.path("p"))?;
    let (lower, upper) = printed.split_once("s VERIFIED BOUNDS ")?.1.trim().split_once(" <= obj <= ")?;
    Some((lower.parse().unwrap(), upper.parse().unwrap()))
}

fn proving(folder: &Folder) -> SolveOptions {
    let mut options = SolveOptions::default();
    (options.proof, options.threads) = (Some(folder.path("p")), Some(1));
    options
}

/// Solves, and holds VeriPB's verdict against the solution. Costs must be whole numbers.
#[track_caller]
fn proved(market: &Market, options: &SolveOptions, folder: &Folder, case: &str) -> Solution {
    let solution = solve(market, options).unwrap();
    assert!(solution.proof.is_some(), "{case}: {:?}", solution.proof_error);
    let whole = |cost: Option<Cost>, size: usize| cost.map_or(size as u64, |cost| cost.to_f64() as u64);
    let bounds =
        (whole(solution.cost_lower_bound, solution.lower_bound), whole(solution.cost, solution.size));
    assert_eq!(verdict(folder), Some(bounds), "{case}");
    solution
}

fn generated(flags: &str, seed: u64) -> Market {
    let command = format!("generate {flags} --seed {seed}");
    Market::from_json(&text(&command.split(' ').collect_vec(), "")).unwrap()
}

/// Loops, parallel arcs and opposite arcs all occur.
fn market_of_random_graph(vertices: u32, arcs: usize, rng: &mut ChaCha8Rng) -> Market {
    let mut vertex = || rng.random_range(0..vertices).to_string();
    let graph: Digraph = (0..arcs).map(|_| (vertex(), vertex())).collect();
    Reduction::new(&graph).unwrap().market().clone()
}

fn priced_at_random(market: Market, rng: &mut ChaCha8Rng) -> Market {
    let lists = market.employers().flat_map(|employer| {
        let listed = market.employer(employer).unwrap().tiers.into_iter().flatten();
        listed.map(move |applicant| Pair::new(employer, applicant))
    });
    let (pairs, dearest) = (lists.collect_vec(), [3, 100, 10_000][rng.random_range(0..3)]);
    let held = pairs.iter().filter(|_| rng.random_bool(0.05)).cloned().collect_vec();
    let costs = pairs.into_iter().map(|pair| (pair, Cost::from(rng.random_range(0..=dearest))));
    market.with_costs(costs).unwrap().with_held(held).unwrap()
}

#[test]
#[ignore = "needs VeriPB"]
fn random_markets_have_accepted_proofs_with_every_kind_of_step() {
    let families = [
        "independent-tiers -n 20 --tier-size 10",
        "independent-tiers -n 12 --tier-size 2",
        "one-side-ignorant -n 12",
        "partial-orders -n 12",
        "intervals -n 14",
        "capacities -n 6 --tier-size 6",
        "vertex-cover -n 40 --arcs 200",
    ];
    let (folder, mut topics) = (Folder::new(), BTreeSet::new());
    let soak: u64 = std::env::var("MATCHCERT_SOAK").map_or(1, |times| times.parse().unwrap());
    for seed in 0..220 * soak {
        let mut rng = ChaCha8Rng::seed_from_u64(seed);
        let (mut options, vertices) = (proving(&folder), rng.random_range(4..40));
        let goal = [Goal::EmployerOptimal, Goal::ApplicantOptimal, Goal::Stable][rng.random_range(0..3)];
        let (mut market, goal) = match families.get(seed as usize % 11) {
            Some(family) => (generated(family, seed), goal),
            None => (
                market_of_random_graph(vertices, vertices as usize * rng.random_range(2..5), &mut rng),
                Goal::EmployerOptimal,
            ),
        };
        if rng.random() {
            market = priced_at_random(market, &mut rng);
        }
        options.terms = if rng.random() { Terms::plain(goal) } else { Terms::diligent(goal) };
        (options.threads, options.presolve) = (Some(rng.random_range(1..4)), rng.random_bool(0.85));
        let solution = proved(&market, &options, &folder, &format!("seed {seed}"));
        assert_eq!(solution.status, Status::Optimal, "seed {seed}");
        topics.extend(
            folder.read("p.pbp").lines().filter_map(|line| Some(line.strip_prefix("% ")?.to_owned())),
        );
    }
    assert_eq!(topics.into_iter().collect_vec(), TOPICS);
}

#[test]
#[ignore = "needs VeriPB"]
fn a_run_that_ends_early_proves_the_bounds_that_it_reports() {
    let (folder, market) = (Folder::new(), generated("vertex-cover -n 60 --arcs 500", 1));
    let minimum = proved(&market, &proving(&folder), &folder, "whole").size;
    assert!(folder.read("p.pbp").matches("% closed node").count() > 5, "the search should branch");
    for (short_by, threads) in [(0, 1), (1, 1), (1, 3), (2, 3), (20, 1)] {
        let mut options = proving(&folder);
        (options.bound, options.threads) = (Some(minimum - short_by), Some(threads));
        let solution = proved(&market, &options, &folder, &format!("{short_by} short"));
        assert_eq!(solution.status == Status::ExceedsBound, short_by > 0);

        let flag = Arc::new(AtomicBool::new(false));
        (options.bound, options.interrupt) = (None, Some(flag.clone()));
        options.on_progress(move |progress| {
            flag.store(progress.lower_bound + short_by + 1 >= minimum, Ordering::Relaxed)
        });
        let solution = proved(&market, &options, &folder, &format!("stopped {short_by} short"));
        assert!(solution.stopped || threads > 1);
    }
    let mut options = proving(&folder);
    options.time_limit = Some(std::time::Duration::ZERO);
    assert!(proved(&market, &options, &folder, "no time").stopped);
}

#[test]
#[ignore = "needs VeriPB"]
fn the_answer_of_a_named_engine_is_proved_by_a_second_search() {
    let (folder, market) = (Folder::new(), generated("independent-tiers -n 20 --tier-size 10", 5));
    for engine in [Engine::Sat, Engine::Ilp] {
        let mut options = proving(&folder);
        (options.engine, options.presolve) = (engine, false);
        let solution = proved(&market, &options, &folder, &format!("{engine:?}"));
        assert_eq!(
            (solution.status, solution.proved_by),
            (Status::Optimal, vec!["branch and cut".to_owned()])
        );
    }
}

#[test]
#[ignore = "needs VeriPB"]
fn damaged_proofs_are_rejected() {
    let (folder, market) = (Folder::new(), |seed| generated("one-side-ignorant -n 12", seed));
    proved(&market(2), &proving(&folder), &folder, "another market");
    let other_model = folder.read("p.opb");
    let size = proved(&market(1), &proving(&folder), &folder, "undamaged").size;
    let proof = folder.read("p.pbp");
    let is_rejected = |damaged: String| {
        assert_ne!(damaged, proof);
        folder.write("p.pbp", damaged);
        verdict(&folder).is_none()
    };
    // With no upper bound to contradict it, only the steps stand against the higher claim.
    let (steps, conclusion) = proof.split_once("conclusion BOUNDS ").unwrap();
    let hint = conclusion.split(' ').nth(2).unwrap();
    let claiming =
        |lower| format!("{steps}conclusion BOUNDS {lower} : {hint} INF;\nend pseudo-Boolean proof;\n");
    folder.write("p.pbp", claiming(size));
    assert!(veripb(folder.path("p")).is_some());
    folder.write("p.pbp", claiming(size + 1));
    assert_eq!(veripb(folder.path("p")), None, "a bound one higher");

    for rule in ["red ", "pol ", "rup "] {
        let step = proof.lines().find(|line| line.starts_with(rule)).unwrap();
        assert!(is_rejected(proof.replacen(&format!("{step}\n"), "", 1)), "without {step}");
    }
    folder.write("p.pbp", &proof);
    assert!(verdict(&folder).is_some());
    folder.write("p.opb", other_model);
    assert_eq!(verdict(&folder), None, "another market's model");
}

#[test]
#[ignore = "needs VeriPB"]
fn the_printed_command_checks_the_proof_whatever_the_names() {
    let market = r#"{"employers": {"a\nb\u2028 ≥ 1 ;": {"truth": ["x", "y"]}}, "applicants": {"x": ["a\nb\u2028 ≥ 1 ;"], "y": ["a\nb\u2028 ≥ 1 ;"]}}"#;
    let folder = Folder::with(&[("m.json", market)]);
    let summary = folder.command("solve m.json").arg("--proof=-it's 1.0").output().unwrap().stdout;
    let command = String::from_utf8(summary).unwrap().rsplit_once(": ").unwrap().1.to_owned();
    let checked = Command::new("sh").args(["-c", &command]).current_dir(folder.path("")).output().unwrap();
    assert!(String::from_utf8_lossy(&checked.stdout).contains("VERIFIED BOUNDS 2 <= obj <= 2"), "{command}");
}

#[test]
#[ignore = "needs VeriPB"]
fn the_printed_command_rejects_a_proof_that_assumes_its_bound() {
    let folder = Folder::with(&[("g.arcs", "a b\nb c\nc a\n")]);
    let summary = String::from_utf8(folder.output("fas g.arcs --proof p").stdout).unwrap();
    let printed = summary.trim_end().rsplit_once(": ").unwrap().1;
    let accepts = |command: &str| {
        let run = Command::new("sh").args(["-c", command]).current_dir(folder.path("")).output().unwrap();
        run.status.success() || String::from_utf8_lossy(&run.stdout).contains("VERIFIED")
    };
    assert!(accepts(printed), "{printed}");
    // Seven interviews suffice.
    let model = folder.read("p.opb");
    let objective = model.lines().find_map(|line| line.strip_prefix("min: ")?.strip_suffix(" ;")).unwrap();
    let steps = format!("a {objective} >= 8;\noutput NONE;\nconclusion BOUNDS 8 : -1 INF;");
    folder.write("p.pbp", format!("pseudo-Boolean proof version 3.0\n{steps}\nend pseudo-Boolean proof;\n"));
    assert!(accepts("veripb p.opb p.pbp"), "the forgery should have no other fault");
    assert!(!accepts(printed));
}

#[test]
#[ignore = "needs VeriPB"]
fn saved_proofs_are_still_accepted() {
    for (stem, size) in [("tests/saved/triangle-proof", 7), ("tests/saved/80a81ea/proof", 4)] {
        assert!(veripb(stem).unwrap().contains(&format!("VERIFIED BOUNDS {size} <= obj <= {size}\n")));
    }
}

#[test]
fn the_model_is_the_one_that_export_writes() {
    let folder = Folder::with(&[("m.json", &generated("partial-orders -n 8", 1).to_json())]);
    for terms in ["--goal stable", "--diligent"] {
        assert!(folder.output(&format!("solve m.json --proof p {terms}")).status.success());
        let exported = folder.output(&format!("export m.json --format veripb {terms}")).stdout;
        assert_eq!(folder.read("p.opb"), String::from_utf8(exported).unwrap());
    }
}

/// A limit on the size of files stands in for the disk.
#[cfg(unix)]
#[test]
fn a_full_disk_loses_neither_the_certificate_nor_an_earlier_proof() {
    let market = generated("one-side-ignorant -n 30", 1);
    let folder = Folder::with(&[("m.json", &market.to_json()), ("p.opb", "earlier"), ("p.pbp", "earlier")]);
    let script = format!("ulimit -f 4; exec '{}' solve m.json --proof p --json", harness::PROGRAM);
    let output = Command::new("sh").args(["-c", &script]).current_dir(folder.path("")).output().unwrap();
    assert_tells(&output, 2, "p.opb: cannot write");
    let printed: serde_json::Value = serde_json::from_slice(&output.stdout).unwrap();
    assert_eq!(printed["size"], solve(&market, &SolveOptions::default()).unwrap().size);
    assert_eq!([folder.read("p.opb"), folder.read("p.pbp")], ["earlier", "earlier"]);
    assert_eq!(fs::read_dir(folder.path("")).unwrap().count(), 3);
}
