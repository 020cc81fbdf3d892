//! Solutions as literals: the `v` lines of the competitions, MiniSat's file, or a bare list.

use itertools::Itertools;

use super::{FIX, Solved, Status};
use crate::compile::Literal;
use crate::formats::at_line;
use crate::{Error, Result};

fn words(line: &str) -> impl Iterator<Item = &str> {
    line.split(|c: char| c.is_whitespace() || matches!(c, ',' | '[' | ']')).filter(|word| !word.is_empty())
}

fn is_v_line(line: &str) -> bool {
    line.starts_with("v ") || line.starts_with("v\t")
}

pub(super) fn is_recognised(text: &str) -> bool {
    // Rows of an index and its value would pass for literals.
    let is_indexed = |line| matches!(words(line).collect_vec()[..], [_, "0" | "1"]);
    let is_table = text.lines().nth(1).is_some() && text.lines().all(is_indexed);
    text.lines().any(is_v_line)
        || !is_table && words(text).all(|word| word == "SAT" || word.parse::<Literal>().is_ok())
}

pub(super) fn read(text: &str, interviews: usize) -> Result<Solved> {
    let has_v_lines = text.lines().any(is_v_line);
    let is_bits = |line: &str| line[1..].trim().bytes().all(|bit| matches!(bit, b'0' | b'1'));
    let v_lines = || text.lines().filter(|line| is_v_line(line));
    let digits: usize = v_lines().map(|line| line[1..].trim().len()).sum();
    let has_bits = v_lines().all(is_bits) && digits > interviews;
    let mut solved =
        Solved::new(if has_bits { "a solver's bits" } else { "a solver's literals" }, Status::Open);
    // Whether the next literal is the first of a solution.
    let mut is_between = true;
    for (line, number) in text.lines().zip(1..) {
        if has_v_lines && !is_v_line(line) {
            if line.starts_with("s ") {
                // A solver that is stopped may print its best solution under "s UNKNOWN".
                let status = Status::of_line(line).filter(|status| !matches!(status, Status::Unsolved(_)));
                solved.status = status.unwrap_or(Status::Open);
            }
            is_between |= ["s ", "o ", "c Answer"].iter().any(|mark| line.starts_with(mark));
        } else if has_bits {
            add_bits(&mut solved, line[1..].trim(), is_between, interviews);
            is_between = false;
        } else {
            let literals = words(line).filter(|&word| !matches!(word, "v" | "SAT")).map(literal);
            let literals: Vec<Literal> = literals.try_collect().map_err(at_line(number))?;
            add_literals(&mut solved, &literals, &mut is_between).map_err(at_line(number))?;
        }
    }
    Ok(solved)
}

/// A line of bits goes on from the last, unless it has the length of the whole solution before it.
fn add_bits(solved: &mut Solved, bits: &str, is_between: bool, interviews: usize) {
    if is_between || bits.len() > interviews && bits.len() == solved.values.len() {
        solved.begin_solution();
    }
    let next = solved.values.len() as Literal + 1;
    solved.values.extend((next..).zip(bits.bytes().map(|bit| bit == b'1')));
}

fn add_literals(solved: &mut Solved, literals: &[Literal], is_between: &mut bool) -> Result<()> {
    // Pseudo-Boolean solvers end a solution with no 0, so only a repeat shows the next.
    *is_between |= literals.iter().any(|literal| solved.values.contains_key(&literal.abs()));
    for &literal in literals {
        if literal == 0 {
            *is_between = true;
            continue;
        }
        if std::mem::take(is_between) {
            solved.begin_solution();
        }
        if solved.values.insert(literal.abs(), literal > 0) == Some(literal < 0) {
            return Err(Error::input(format!("x{} is both true and false", literal.abs()), FIX));
        }
    }
    Ok(())
}

/// `-7`, `-x7` or `~x7`.
fn literal(word: &str) -> Result<Literal> {
    let name = word.strip_prefix(['-', '~']).unwrap_or(word);
    match name.strip_prefix('x').unwrap_or(name).parse::<u32>() {
        Ok(variable) if name == word => Ok(Literal::from(variable)),
        Ok(variable) => Ok(-Literal::from(variable)),
        Err(_) => Err(Error::input(format!("\"{word:.40}\" is not a literal"), FIX)),
    }
}
