//! `solve`, `verify`, `export` and the reduction, through the public interface.

mod arcs;
mod cases;
mod command_line;
mod cost_sheets;
mod costs;
mod definition;
mod differential;
mod export;
mod faults;
#[path = "../harness/mod.rs"]
mod harness;
mod properties;
mod reduction;
mod solutions;

use std::process::Output;

use matchcert::{Engine, Goal, Market, Solution, SolveOptions, Terms};
use serde_json::Value;

const GOALS: [Goal; 3] = [Goal::EmployerOptimal, Goal::ApplicantOptimal, Goal::Stable];

const ENGINES: &[Engine] = &[
    Engine::Auto,
    Engine::Microlp,
    Engine::Varisat,
    #[cfg(feature = "cadical")]
    Engine::Cadical,
    #[cfg(feature = "highs")]
    Engine::Highs,
];

fn all_terms() -> impl Iterator<Item = Terms> {
    GOALS.into_iter().flat_map(|goal| [Terms::plain(goal), Terms::diligent(goal)])
}

fn options(terms: Terms) -> SolveOptions {
    let mut options = SolveOptions::default();
    (options.terms, options.threads) = (terms, Some(1));
    options
}

/// The solutions of every engine, with presolve on and off.
fn every_solution(market: &Market, terms: Terms) -> Vec<Solution> {
    let mut options = options(terms);
    let settings = ENGINES.iter().flat_map(|&engine| [(engine, true), (engine, false)]);
    let solve = |setting| {
        (options.engine, options.presolve) = setting;
        matchcert::solve(market, &options).unwrap()
    };
    settings.map(solve).collect()
}

/// Markets whose minima were computed by a separate brute-force program.
fn known_cases() -> impl Iterator<Item = Value> {
    let lines =
        include_str!("../cases/small.jsonl").lines().chain(include_str!("../cases/paper.jsonl").lines());
    lines.map(|line| serde_json::from_str(line).unwrap())
}

/// Runs the binary with these space-separated arguments and this standard input.
fn matchcert(arguments: &str, input: &str) -> Output {
    assert_cmd::cargo::cargo_bin_cmd!().args(arguments.split(' ')).write_stdin(input).output().unwrap()
}

fn stdout(arguments: &str, input: &str, code: i32) -> String {
    let output = matchcert(arguments, input);
    assert_eq!(output.status.code(), Some(code), "{arguments}: {}", String::from_utf8_lossy(&output.stderr));
    String::from_utf8(output.stdout).unwrap()
}

fn json(arguments: &str, input: &str, code: i32) -> Value {
    serde_json::from_str(&stdout(&format!("{arguments} --json"), input, code)).unwrap()
}
