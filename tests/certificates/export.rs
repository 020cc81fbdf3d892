//! Exported models, read back by a few lines of parsing and solved by the linked-in solvers.

use std::collections::HashMap;

use good_lp::{Expression, ProblemVariables, Solution as _, SolverModel, microlp, variable};
use itertools::Itertools;

use super::*;

/// Each market with the flags of some terms, and its minimum under them.
fn jobs() -> impl Iterator<Item = (String, String, u64)> {
    known_cases().step_by(5).zip(all_terms().collect_vec().into_iter().cycle()).filter_map(|(case, terms)| {
        let minimum = case["minimum"][terms.goal.to_string()][usize::from(terms.diligent)].as_u64()?;
        let flags = format!("--goal {}{}", terms.goal, if terms.diligent { " --diligent" } else { "" });
        Some((case["market"].to_string(), flags, minimum))
    })
}

fn verified_size(market: &str, flags: &str, solution: &str) -> u64 {
    let file = tempfile::NamedTempFile::new().unwrap();
    std::fs::write(&file, solution).unwrap();
    json(&format!("verify - {} {flags}", file.path().display()), market, 0)["size"].as_u64().unwrap()
}

fn satisfy(cnf: &str) -> Option<String> {
    let mut solver = varisat::Solver::new();
    solver.add_dimacs_cnf(cnf.as_bytes()).unwrap();
    solver
        .solve()
        .unwrap()
        .then(|| format!("s SATISFIABLE\nv {} 0\n", solver.model().unwrap().iter().format(" ")))
}

#[test]
fn cnf_is_satisfiable_from_the_minimum_up() {
    for (market, flags, minimum) in jobs() {
        let at = |bound: u64| {
            satisfy(&stdout(&format!("export - --format cnf --bound {bound} {flags}"), &market, 0))
        };
        assert_eq!(verified_size(&market, &flags, &at(minimum).unwrap()), minimum);
        assert_eq!(minimum.checked_sub(1).and_then(at), None);
    }
}

/// `rows` are `factor name … >= least`; a name that starts with `t` is a real number.
fn minimise(objective: &str, rows: &[&str]) -> String {
    let (mut variables, mut named) = (ProblemVariables::new(), HashMap::new());
    let mut sum = |terms: &str| -> Expression {
        let term = |(factor, name): (&str, &str)| {
            let definition = if name.starts_with('t') { variable().min(0) } else { variable().binary() };
            factor.parse::<f64>().unwrap()
                * *named.entry(name.to_owned()).or_insert_with(|| variables.add(definition))
        };
        terms.split_whitespace().tuples().map(term).sum()
    };
    let objective = sum(objective);
    let rows = rows.iter().map(|row| row.split_once(">=").unwrap());
    let rows = rows
        .map(|(terms, least)| sum(terms).geq(least.trim_matches([' ', ';', '\n']).parse::<f64>().unwrap()))
        .collect_vec();
    let solution = variables.minimise(objective).using(microlp).with_all(rows).solve().unwrap();
    named.iter().map(|(name, &variable)| format!("{name} {}\n", solution.value(variable))).collect()
}

#[test]
fn lp_and_opb_have_the_minimum_as_their_optimum() {
    for (market, flags, minimum) in jobs().filter(|&(.., minimum)| minimum < 12) {
        let lp = stdout(&format!("export - --format lp {flags}"), &market, 0);
        let (objective, rest) = lp.split_once("\n size:").unwrap().1.split_once("Subject To").unwrap();
        let rows = rest
            .split_once("Bounds")
            .unwrap()
            .0
            .split("\n r")
            .skip(1)
            .map(|row| row.split_once(':').unwrap().1);
        assert_eq!(verified_size(&market, &flags, &minimise(objective, &rows.collect_vec())), minimum);

        let opb = stdout(&format!("export - --format opb {flags}"), &market, 0);
        let lines = opb.lines().filter(|line| !line.starts_with('*')).collect_vec();
        assert_eq!(
            verified_size(&market, &flags, &minimise(&lines[0]["min:".len()..], &lines[1..])),
            minimum
        );
    }
}

/// Every arc of a tournament is on many cycles, so the short ones in the model are not all of them.
#[test]
fn the_model_excludes_cycles_that_it_does_not_list() {
    let market = stdout("reduce -", &stdout("generate tournament -n 9 --seed 1", "", 0), 0);
    let minimum = json("solve -", &market, 0)["size"].as_u64().unwrap();
    let at = |bound: u64| satisfy(&stdout(&format!("export - --format cnf --bound {bound}"), &market, 0));
    assert!(verified_size(&market, "--goal employer-optimal", &at(minimum + 3).unwrap()) <= minimum + 3);
    assert_eq!(at(minimum - 1), None);
}

#[test]
fn names_stay_inside_comments() {
    let market = r#"{"employers": {"e\nEnd": {"truth": ["x 1", "b"]}}, "applicants": {"x 1": ["e\nEnd"], "b": ["e\nEnd"]}}"#;
    for (format, mark) in [("lp", "\\"), ("mps", "*"), ("wcnf", "c"), ("opb", "*")] {
        let model = stdout(&format!("export - --format {format}"), market, 0);
        assert!(model.contains(&format!("\n{mark} x1 = [\"e\\nEnd\",\"x 1\"]\n")), "{model}");
    }
}

#[test]
fn a_solution_that_is_none_is_refused() {
    assert!(!json("verify instances/figure-4.json -", "v 1 -2 10 0\n", 1)["valid"].as_bool().unwrap());
    for solution in ["s UNSATISFIABLE\n", "v 1 2 0\n", "x1 0.5\nx10 1\n", ""] {
        assert_eq!(stdout("verify instances/figure-4.json -", solution, 2), "");
    }
    assert_eq!(stdout("export instances/figure-4.json --format cnf", "", 2), "");
}
