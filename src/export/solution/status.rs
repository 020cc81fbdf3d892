//! What a solver says of its own result.

use crate::{Error, Result};

#[derive(Clone, Debug, PartialEq, Eq)]
pub(super) enum Status {
    /// It says nothing, or only that it has a solution.
    Open,
    Optimal,
    /// It says, in these words, that the model has no solution.
    Infeasible(String),
    /// It says, in these words, that it ended without one.
    Unsolved(String),
}

impl Status {
    /// The status that a line states, if it is about one.
    pub fn of_line(line: &str) -> Option<Self> {
        let line = line.trim();
        let lower = line.to_ascii_lowercase();
        let words: Vec<&str> =
            lower.split(|c: char| !c.is_ascii_alphabetic()).filter(|w| !w.is_empty()).collect();
        let has = |wanted: &[&str]| words.iter().any(|word| wanted.contains(word));
        // A log uses the same words of its nodes and relaxations.
        let is_about_result = has(&["status", "solutionstatusstring"])
            || line.starts_with(char::is_alphabetic)
                && OPENINGS.iter().any(|opening| lower.starts_with(opening));
        if !is_about_result {
            None
        } else if has(&["undefined", "unknown", "indet"]) || lower.contains("no integer solution") {
            Some(Self::Unsolved(line.to_owned()))
        } else if has(&["infeasible", "unsat", "unsatisfiable", "empty"]) {
            Some(Self::Infeasible(line.to_owned()))
        } else if has(&["optimal", "optimum"]) && !has(&["non", "not", "sub"]) {
            Some(Self::Optimal)
        } else {
            has(&["stopped", "satisfiable", "non"]).then_some(Self::Open)
        }
    }

    /// Believes a solver that says that it has no solution, whatever values it prints.
    pub fn check(&self) -> Result<()> {
        let (words, fix) = match self {
            Self::Open | Self::Optimal => return Ok(()),
            Self::Infeasible(words) => {
                (words, "the model is infeasible; export it with a higher --bound, or none")
            }
            Self::Unsolved(words) => {
                (words, "give the solver more time, or export the model with a higher --bound")
            }
        };
        let words = words.split_whitespace().collect::<Vec<_>>().join(" ");
        Err(Error::input(format!("the solver found no solution: it says \"{words:.80}\""), fix))
    }
}

/// How the lines begin that give a status without the word.
const OPENINGS: [&str; 11] = [
    "s ",
    "optimal",
    "infeasible",
    "integer infeasible",
    "primal infeasible",
    "stopped on",
    "unsat",
    "indet",
    "this problem is",
    "problem is",
    "model is",
];
