//! WCNF, OPB and CNF. Each node has a binary number, and a live arc goes to a larger one.

use std::io::{self, Write};

use itertools::Itertools;
use rustsat::encodings::{card, pb};
use rustsat::instances::{BasicVarManager, Cnf, ManageVars};
use rustsat::types::{Lit, Var};

use super::model::{Literal, Model, Precedence, number, right_side, truth};
use crate::{Error, Result};

/// States in clauses all that the model does not yet.
pub(super) fn complete(model: &mut Model, bound: Option<usize>) -> Result<()> {
    let sizes = std::mem::take(&mut model.component_sizes);
    let mut new_number =
        |size: usize| (0..size.next_power_of_two().ilog2()).map(|_| model.new_variable()).collect_vec();
    let places = sizes.into_iter().map(&mut new_number).collect_vec();
    for Precedence { tail, head, kill } in std::mem::take(&mut model.precedences) {
        require_less(model, -kill, &places[tail], &places[head]);
    }
    // Left free, a solver might set these and so name interviews that nothing needs.
    let unused =
        model.market.pair_ids().filter(|pair| model.interviews.binary_search(pair).is_err()).collect_vec();
    unused.into_iter().for_each(|pair| model.add([-number(pair)]));
    bound.map_or(Ok(()), |bound| require_at_most(model, bound))
}

/// If `undecided` holds, `low < high`: in each digit, `low` is no larger, and either it is smaller
/// or the remaining digits decide.
fn require_less(model: &mut Model, mut undecided: Literal, low: &[Literal], high: &[Literal]) {
    for (digit, (&low_digit, &high_digit)) in low.iter().zip(high).enumerate() {
        let rest = if digit + 1 == low.len() { -truth(model.market) } else { model.new_variable() };
        model.add([-undecided, -low_digit, high_digit]);
        model.add([-undecided, -low_digit, rest]);
        model.add([-undecided, high_digit, rest]);
        undecided = rest;
    }
}

fn require_at_most(model: &mut Model, bound: usize) -> Result<()> {
    // A totalizer propagates best, but has about as many clauses as this product.
    const LARGEST_TOTALIZER: usize = 5_000_000;
    let Some(spare) = bound.checked_sub(model.legend.forced.len()) else {
        model.add([]);
        return Ok(());
    };
    let open = model.interviews.iter().filter(|&&pair| !model.legend.forced.contains(pair));
    let open = open.map(|&pair| Lit::positive(pair.0)).collect_vec();
    if open.len() <= spare {
        return Ok(());
    }
    let (mut clauses, mut variables) =
        (Cnf::new(), BasicVarManager::from_next_free(Var::new(model.last_variable as u32)));
    let units = if open.len() * spare <= LARGEST_TOTALIZER {
        let mut counter = card::Totalizer::from(open);
        card::BoundUpper::encode_ub(&mut counter, spare..=spare, &mut clauses, &mut variables)
            .map_err(Error::internal)?;
        card::BoundUpper::enforce_ub(&counter, spare).map_err(Error::internal)?
    } else {
        let mut adder: pb::BinaryAdder = open.into_iter().map(|lit| (lit, 1)).collect();
        pb::BoundUpper::encode_ub(&mut adder, spare..=spare, &mut clauses, &mut variables)
            .map_err(Error::internal)?;
        pb::BoundUpper::enforce_ub(&adder, spare).map_err(Error::internal)?
    };
    model.last_variable = Literal::from(variables.n_used());
    units.into_iter().for_each(|unit| clauses.add_unit(unit));
    clauses.into_iter().for_each(|clause| model.add(clause.iter().map(|lit| Literal::from(lit.to_ipasir()))));
    Ok(())
}

pub(super) fn write_cnf(model: &Model, out: &mut dyn Write) -> io::Result<()> {
    model.write_comments("c", out)?;
    writeln!(out, "p cnf {} {}", model.last_variable, model.clauses.len())?;
    model.clauses().try_for_each(|clause| writeln!(out, "{} 0", clause.iter().format(" ")))
}

pub(super) fn write_wcnf(model: &Model, out: &mut dyn Write) -> io::Result<()> {
    model.write_comments("c", out)?;
    model.clauses().try_for_each(|clause| writeln!(out, "h {} 0", clause.iter().format(" ")))?;
    model.interviews.iter().try_for_each(|&pair| writeln!(out, "1 -{} 0", number(pair)))
}

pub(super) fn write_opb(model: &Model, out: &mut dyn Write) -> io::Result<()> {
    writeln!(out, "* #variable= {} #constraint= {}", model.last_variable, model.clauses.len())?;
    model.write_comments("*", out)?;
    match &model.interviews[..] {
        [] => writeln!(out, "min: +0 x{} ;", truth(model.market))?,
        all => writeln!(
            out,
            "min: {} ;",
            all.iter().format_with(" ", |&pair, f| f(&format_args!("+1 x{}", number(pair))))
        )?,
    }
    for clause in model.clauses() {
        clause.iter().try_for_each(|literal| write!(out, "{:+} x{} ", literal.signum(), literal.abs()))?;
        writeln!(out, ">= {} ;", right_side(clause))?;
    }
    Ok(())
}
