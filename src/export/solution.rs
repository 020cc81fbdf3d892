//! Reading another solver's solution of an exported model.
//!
//! Two families of files are understood: the `v` lines of SAT, MaxSAT and pseudo-Boolean solvers
//! (or a bare list of literals), and the `name value` lines of integer programming solvers.

use std::collections::HashMap;

use super::model::{Literal, Model, number, truth};
use crate::{Certificate, Error, Goal, Market, Result, Terms};

const FIX: &str =
    "give the solution of a model that `matchcert export` wrote for this market, or JSON with \"interviews\"";

/// The certificate that a solution stands for. It still has to be checked.
pub(crate) fn read_solution(market: &Market, terms: Terms, text: &str) -> Result<Certificate> {
    let values = values(text, market.possible_interviews())?;
    let is_true = |variable: Literal| values.get(&variable) == Some(&true);
    if values.is_empty() {
        let lower = text.to_lowercase();
        let has_none = ["unsat", "infeasible"].iter().any(|word| lower.contains(word));
        return Err(Error::input(
            if has_none { "the solver found no solution" } else { "this holds no solution" },
            FIX,
        ));
    }
    if !is_true(truth(market)) {
        return Err(Error::input(format!("x{} is not 1, as it is in every solution", truth(market)), FIX));
    }
    let certificate =
        Certificate::new(market.all_named(market.pair_ids().filter(|&pair| is_true(number(pair)))));
    if terms.goal != Goal::Stable {
        return Ok(certificate);
    }
    let model = Model::new(market, terms)?;
    let chosen: Vec<bool> = model.numbers.iter().map(|&variable| is_true(variable)).collect();
    Ok(certificate.with_matching(market.all_named(model.legend.decode(market, &chosen).0.pairs().iter())))
}

fn values(text: &str, interviews: usize) -> Result<HashMap<Literal, bool>> {
    let is_separator = |c: char| c.is_whitespace() || matches!(c, '"' | '=' | ',' | '[' | ']' | '*');
    let has_v_lines = text.lines().any(|line| line.starts_with("v "));
    let is_bare_list =
        text.split(is_separator).all(|word| matches!(word, "" | "SAT") || word.parse::<Literal>().is_ok());
    let mut values = HashMap::new();
    for (line, line_number) in text.lines().zip(1..) {
        let words: Vec<&str> = line.split(is_separator).filter(|word| !word.is_empty()).collect();
        let read = match &words[..] {
            ["v", bits] if bits.len() > interviews && bits.bytes().all(|bit| b"01".contains(&bit)) => {
                values.extend((1..).zip(bits.bytes().map(|bit| bit == b'1')));
                Ok(())
            }
            ["v" | "SAT", literals @ ..] => read_literals(literals, &mut values),
            literals if is_bare_list => read_literals(literals, &mut values),
            _ if has_v_lines || line.starts_with('#') => Ok(()),
            words => read_named(words, &mut values),
        };
        read.map_err(|cause| Error::input(cause, FIX).at(format!("line {line_number}")))?;
    }
    Ok(values)
}

/// A solver that reports as it improves prints its best solution last.
fn read_literals(words: &[&str], values: &mut HashMap<Literal, bool>) -> std::result::Result<(), String> {
    for word in words {
        let name = word.trim_start_matches(['-', '~']);
        match name.trim_start_matches('x').parse::<Literal>() {
            Ok(0) => {}
            Ok(variable) => _ = values.insert(variable, name.len() == word.len()),
            Err(_) => return Err(format!("\"{word}\" is not a literal")),
        }
    }
    Ok(())
}

/// The first value of a variable counts, since HiGHS goes on to list the duals under the same names.
fn read_named(words: &[&str], values: &mut HashMap<Literal, bool>) -> std::result::Result<(), String> {
    let named =
        words.iter().enumerate().find_map(|(at, word)| Some((at, word.strip_prefix('x')?.parse().ok()?)));
    let Some((at, variable)) = named.filter(|(_, variable)| !values.contains_key(variable)) else {
        return Ok(());
    };
    // CPLEX's XML has other attributes between the name and the value.
    let before_value = words.iter().position(|&word| word == "value").unwrap_or(at);
    match words.get(before_value + 1).and_then(|word| word.parse::<f64>().ok()) {
        Some(value) if value.abs().min((value - 1.0).abs()) < 1e-3 => {
            _ = values.insert(variable, value > 0.5)
        }
        Some(value) => return Err(format!("x{variable} is {value}, not 0 or 1")),
        None => return Err(format!("no value follows x{variable}")),
    }
    Ok(())
}

#[cfg(test)]
mod tests {
    use super::*;

    fn true_ones(text: &str) -> Vec<Literal> {
        let mut found: Vec<_> =
            values(text, 2).unwrap().into_iter().filter(|&(_, value)| value).map(|(key, _)| key).collect();
        found.sort();
        found
    }

    #[test]
    fn every_solver_says_the_same() {
        for text in [
            "c x2 = no\ns SATISFIABLE\nv 1 -2\nv 3 0\n",
            "o 2\nv 111\no 1\ns OPTIMUM FOUND\nv 101\n",
            "s OPTIMUM FOUND\nv x1 -x2 x3\n",
            "SAT\n1 -2 3 0\n",
            "[1, -2, 3]",
            "# Objective value = 1\nx1 1\nx2 -0\nx3 0.9999999\nt0 2.5\n",
            "objective value: 1\nx1   1 \t(obj:1)\nx3   1 \t(obj:0)\n",
            "Optimal - objective value 1\n 0 x1 1 1\n 2 x3 1 0\n",
            "# Columns 3\nx1 1\nx2 0\nx3 1\n# Dual solution values\nx1 0\nx2 0.5\n",
            "<variable name=\"x1\" index=\"0\" value=\"1\"/>\n<variable name=\"x3\" index=\"0\" value=\"1\"/>",
            "  1 x1  *  1  0  1\n  2 x2  *  0  0  1\n  3 x3  *  1  0  1\n",
        ] {
            assert_eq!(true_ones(text), [1, 3], "{text}");
        }
    }

    #[test]
    fn a_fraction_is_refused_with_its_line() {
        assert!(values("x1 1\nx2 0.5\n", 2).unwrap_err().to_string().starts_with("line 2: x2 is 0.5"));
    }
}
