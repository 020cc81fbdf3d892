//! Solutions with a line for each variable, as integer programming solvers write them.

use super::{FIX, Solved, Status, Values, binary_value, variable_named};
use crate::compile::Literal;
use crate::formats::at_line;
use crate::{Error, Result};

/// Where a variable's value stands on its line.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Layout {
    /// The first number after the name.
    NameFirst,
    /// HiGHS's table: the index, both bounds and the value, and the name last.
    HighsTable,
    /// CPLEX: the attribute `value`.
    Xml,
}

impl Layout {
    fn of(text: &str) -> Self {
        let is_table_header =
            |line: &str| line.trim_start().starts_with("Index") && line.contains(" Primal ");
        if text.trim_start().starts_with('<') {
            Self::Xml
        } else if text.lines().any(is_table_header) {
            Self::HighsTable
        } else {
            Self::NameFirst
        }
    }

    fn form(self) -> &'static str {
        match self {
            Self::NameFirst => "a solver's named values",
            Self::HighsTable => "HiGHS's table",
            Self::Xml => "a solver's XML",
        }
    }

    /// The variable that a line is about, and its value if it has one.
    fn entry(self, line: &str) -> Option<(Literal, Option<f64>)> {
        let words = words(line);
        let (at, variable) =
            words.iter().enumerate().find_map(|(at, word)| Some((at, variable_named(word)?)))?;
        let number = |word: &&str| word.parse().ok();
        let value = match self {
            // At most an index and a mark come before a name. Further right, a log speaks of it.
            Self::NameFirst if at > 2 => return None,
            Self::NameFirst => words[at + 1..].iter().find_map(number),
            Self::HighsTable => words[..at].iter().filter_map(number).nth(3),
            Self::Xml => attribute(&words, "value"),
        };
        Some((variable, value))
    }
}

fn words(line: &str) -> Vec<&str> {
    let is_separator = |c: char| c.is_whitespace() || "\"'=,;:*<>/".contains(c);
    line.split(is_separator).filter(|word| !word.is_empty()).collect()
}

fn attribute(words: &[&str], name: &str) -> Option<f64> {
    words.iter().skip_while(|&&word| word != name).nth(1)?.parse().ok()
}

/// The lines about the primal solution, with their numbers. Duals and bases use the same names.
fn primal_lines(text: &str) -> impl Iterator<Item = (&str, usize)> {
    const OTHER: [&str; 4] = ["# Dual solution", "# Basis", "Dual value", "Objective function limits"];
    const PRIMAL: [&str; 4] = ["Model status", "# Primal solution", "Objective ", "Value of objective"];
    let mut is_primal = true;
    text.lines().zip(1..).filter(move |(line, _)| {
        let opens = |headings: [&str; 4]| headings.iter().any(|heading| line.starts_with(heading));
        is_primal = !opens(OTHER) && (is_primal || opens(PRIMAL));
        is_primal
    })
}

pub(super) fn read(text: &str) -> Result<Solved> {
    let layout = Layout::of(text);
    let (mut status, mut solutions) = (Status::Open, Vec::<Listing>::new());
    // Every solver states its objective once for each solution, and some list only the ones.
    let (mut is_between, mut objective) = (true, None);
    for (line, number) in primal_lines(text) {
        let is_comment = line.starts_with('#');
        if let Some((variable, value)) = layout.entry(line).filter(|_| !is_comment) {
            if std::mem::take(&mut is_between)
                || solutions.last().is_some_and(|last| last.begins_with(variable))
            {
                solutions.push(Listing { objective, entries: Vec::new() });
            }
            if let Some(last) = solutions.last_mut() {
                last.entries.push((number, variable, value));
            }
            continue;
        }
        if line.to_ascii_lowercase().contains("obj") && !line.contains("(obj:") {
            is_between = true;
            objective = attribute(&words(line), "objectiveValue").or(objective);
        }
        if !is_comment {
            status = Status::of_line(line).unwrap_or(status);
        }
    }
    // An infeasible model's values are anything, so the status comes before any complaint about them.
    status.check()?;
    if solutions.is_empty() && is_nameless(text) {
        let fix = "write the solution with glpsol -o FILE (--output), not -w; in HiGHS, keep the default write_solution_style";
        return Err(Error::input(
            "this is a raw format of GLPK or HiGHS, in which the variables have no names",
            fix,
        ));
    }
    let mut solved = Solved { count: solutions.len(), ..Solved::new(layout.form(), status) };
    let mut latest_first = solutions.iter().rev();
    let chosen = if layout == Layout::Xml {
        // CPLEX's pool is in no order.
        solved.rank = "best";
        latest_first.min_by(|one, other| one.cost().total_cmp(&other.cost()))
    } else {
        latest_first.next()
    };
    if let Some(chosen) = chosen {
        solved.values = chosen.values()?;
    }
    Ok(solved)
}

fn is_nameless(text: &str) -> bool {
    text.lines().any(|line| ["s mip ", "s bas ", "s ipt "].iter().any(|mark| line.starts_with(mark)))
        || text.contains(": Number of columns and rows")
}

/// One solution, as it is written.
struct Listing {
    objective: Option<f64>,
    /// The line, the variable and its value.
    entries: Vec<(usize, Literal, Option<f64>)>,
}

impl Listing {
    fn begins_with(&self, variable: Literal) -> bool {
        self.entries.first().is_some_and(|&(_, first, _)| first == variable)
    }

    fn cost(&self) -> f64 {
        self.objective.unwrap_or(f64::INFINITY)
    }

    fn values(&self) -> Result<Values> {
        let mut values = Values::new();
        for &(line, variable, value) in &self.entries {
            let value = binary_value(variable, value).map_err(at_line(line))?;
            if values.insert(variable, value) == Some(!value) {
                return Err(at_line(line)(Error::input(format!("x{variable} is both 0 and 1"), FIX)));
            }
        }
        Ok(values)
    }
}
