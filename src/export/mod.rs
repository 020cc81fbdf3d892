//! Complete models for other solvers, and the way back from their solutions.
//!
//! Variables are numbered from 1: first every possible interview, in the market's order; then one
//! that is always true; then whatever else the model needs. So a solution's interviews can be read
//! without knowing which format or options it was exported with.

mod clausal;
mod linear;
mod model;
mod reading;
mod solution;

use std::io::{self, Write};

use model::Model;
pub use reading::{read_certificate, read_start};
pub(crate) use solution::read_solution;

use crate::compile::compile_fully;
use crate::proof::ProofModel;
use crate::{Error, Market, Result, Terms};

#[derive(Clone, Copy, Debug, PartialEq, Eq, clap::ValueEnum)]
pub(crate) enum ModelFormat {
    /// Integer program, CPLEX LP format
    Lp,
    /// Integer program, free MPS format
    Mps,
    /// Weighted MaxSAT, in the format used since 2022
    Wcnf,
    /// Pseudo-Boolean optimisation
    Opb,
    /// SAT; needs --bound
    Cnf,
    /// The pseudo-Boolean model that `solve --proof` proves its bounds about
    Veripb,
}

/// A model that is ready to be written.
pub(crate) struct Export<'a> {
    model: Model<'a>,
    format: ModelFormat,
}

impl<'a> Export<'a> {
    /// With a `bound`, the model has a solution only if that many interviews suffice.
    pub fn new(market: &'a Market, terms: Terms, format: ModelFormat, bound: Option<usize>) -> Result<Self> {
        let mut model = Model::new(market, terms)?;
        match (format, bound) {
            (ModelFormat::Cnf, None) => {
                return Err(Error::input("cnf has no objective", "add --bound K, or use --format wcnf"));
            }
            (ModelFormat::Veripb, Some(_)) => {
                return Err(Error::input("a proof's model has no bound", "leave out --bound"));
            }
            (ModelFormat::Veripb, None) => {}
            (ModelFormat::Lp | ModelFormat::Mps, _) => model.bound = bound,
            (ModelFormat::Wcnf | ModelFormat::Opb | ModelFormat::Cnf, _) => {
                clausal::complete(&mut model, bound)?
            }
        }
        Ok(Self { model, format })
    }

    pub fn write(&self, out: &mut dyn Write) -> io::Result<()> {
        let write = match self.format {
            ModelFormat::Lp => linear::write_lp,
            ModelFormat::Mps => linear::write_mps,
            ModelFormat::Wcnf => clausal::write_wcnf,
            ModelFormat::Opb => clausal::write_opb,
            ModelFormat::Cnf => clausal::write_cnf,
            ModelFormat::Veripb => write_veripb,
        };
        write(&self.model, out)
    }
}

fn write_veripb(model: &Model, out: &mut dyn Write) -> io::Result<()> {
    let (problem, legend) = compile_fully(model.market, model.terms).map_err(io::Error::other)?;
    ProofModel::new(model.market, model.terms, &problem, &legend).write(out)
}
