//! A folder with all that a referee needs to audit an answer. `docs/proofs.md` says what the audit shows.

use std::path::{Path, PathBuf};

use serde_json::{Value, json};

use crate::compile::compile_fully;
use crate::files::{cannot_write, write_whole};
use crate::formats::{Versioned, write_json};
use crate::market::{Matching, Side};
use crate::proof::ProofModel;
use crate::{
    Certificate, Digraph, Error, FasOptions, FasSolution, Goal, Market, Pair, Proof, Reduction, Result,
    Solution, SolveOptions, Terms, feedback_arc_set, solve,
};

const NOTE: &str = include_str!("note.md");
const FILES: [&str; 8] = [
    "README.md",
    "market.json",
    "certificate.json",
    "costs.json",
    "graph.json",
    "hints.json",
    "model.opb",
    "proof.pbp",
];
/// The search writes its proof under this stem, so that an earlier bundle stays whole until there is a new one.
const DRAFT: &str = ".matchcert-proof";

/// A folder for the problem, the answer and the proof of one search, which `formal/audit` checks.
///
/// ```
/// use matchcert::{Bundle, Market, SolveOptions};
///
/// let folder = tempfile::tempdir()?;
/// let solution = Bundle::new(folder.path()).solve(&Market::read("instances/figure-4.json")?, &SolveOptions::default())?;
/// assert_eq!(solution.proof.unwrap().steps, folder.path().join("proof.pbp"));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug)]
pub struct Bundle {
    folder: PathBuf,
}

impl Bundle {
    /// The folder is made if need be. It may hold an earlier bundle, which is replaced.
    pub fn new(folder: impl Into<PathBuf>) -> Self {
        Self { folder: folder.into() }
    }

    /// As [`solve`], and writes the bundle. If that fails after the search, the solution has a `proof_error`.
    ///
    /// # Errors
    /// As [`solve`]; for the goal `stable`, which the audit does not cover; or if the folder cannot take a bundle.
    pub fn solve(&self, market: &Market, options: &SolveOptions) -> Result<Solution> {
        let mut found = solve(market, &self.proving(options)?)?;
        if let Some(draft) = found.proof.take() {
            match self.write(&draft, market, found.terms, &found.certificate(), None) {
                Ok(proof) => found.proof = Some(proof),
                Err(error) => found.proof_error = Some(error),
            }
        }
        Ok(found)
    }

    /// As [`Self::solve`], for [`feedback_arc_set`].
    ///
    /// # Errors
    /// As [`feedback_arc_set`], or if the folder cannot take a bundle.
    pub fn feedback_arc_set(&self, graph: &Digraph, options: &FasOptions) -> Result<FasSolution> {
        let mut found =
            feedback_arc_set(graph, &FasOptions { solve: self.proving(&options.solve)?, ..options.clone() })?;
        if let Some(draft) = found.proof.take() {
            let (reduction, terms) = (Reduction::new(graph)?, options.solve.terms);
            let certificate = reduction.certificate(&found.indices, terms.diligent)?;
            match self.write(&draft, reduction.market(), terms, &certificate, Some((graph, &found.indices))) {
                Ok(proof) => found.proof = Some(proof),
                Err(error) => found.proof_error = Some(error),
            }
        }
        Ok(found)
    }

    /// All that a bundle may write or remove.
    pub(crate) fn files(&self) -> [PathBuf; FILES.len()] {
        FILES.map(|name| self.folder.join(name))
    }

    fn proving(&self, options: &SolveOptions) -> Result<SolveOptions> {
        if options.terms.goal == Goal::Stable {
            return Err(Error::input(
                "the audit does not cover the goal stable",
                "use --proof in place of --bundle",
            ));
        } else if options.proof.is_some() {
            return Err(Error::input("a bundle has a proof of its own", "leave out --proof"));
        }
        let is_bundle = self.folder.join("hints.json").exists();
        if let Some(other) = self.files().iter().find(|file| !is_bundle && file.exists()) {
            let error =
                Error::input("the bundle would overwrite this file", "give --bundle a folder of its own");
            return Err(error.in_file(other.display()));
        }
        std::fs::create_dir_all(&self.folder).map_err(|error| cannot_write(self.folder.display(), &error))?;
        Ok(SolveOptions { proof: Some(self.folder.join(DRAFT)), ..options.clone() })
    }

    fn write(
        &self,
        draft: &Proof,
        market: &Market,
        terms: Terms,
        certificate: &Certificate,
        arcs: Option<(&Digraph, &[usize])>,
    ) -> Result<Proof> {
        let [note, market_file, certificate_file, costs_file, graph_file, hints_file, model, steps] =
            self.files();
        let (problem, legend) = compile_fully(market, terms)?;
        save(&hints_file, Some(ProofModel::new(market, terms, &problem, &legend).hints()))?;
        write_whole(&note, |out| out.write_all(NOTE.as_bytes()))?;
        write_whole(&market_file, |out| write_json(market, out))?;
        let matching = certificate.matching.clone().map_or_else(|| optimal_matching(market, terms), Ok)?;
        let mut claim = json!({
            "goal": terms.goal, "diligent": terms.diligent, "interviews": certificate.interviews, "matching": matching
        });
        arcs.iter().for_each(|(_, arcs)| claim["arcs"] = json!(arcs));
        save(&certificate_file, Some(claim))?;
        save(&costs_file, costs(market))?;
        save(&graph_file, arcs.map(|(graph, _)| described(graph)))?;
        for (from, to) in [(&draft.model, &model), (&draft.steps, &steps)] {
            std::fs::rename(from, to).map_err(|error| cannot_write(to.display(), &error))?;
        }
        Ok(Proof { model, steps })
    }
}

/// Without content, the file of an earlier bundle must not stay.
fn save(path: &Path, content: Option<Value>) -> Result<()> {
    match content {
        Some(content) => write_whole(path, |out| writeln!(out, "{}", json!(Versioned::new(content)))),
        None if path.exists() => {
            std::fs::remove_file(path).map_err(|error| cannot_write(path.display(), &error))
        }
        None => Ok(()),
    }
}

fn optimal_matching(market: &Market, terms: Terms) -> Result<Vec<Pair>> {
    let matching =
        Matching::optimal(market, &market.truth()?, terms.goal.favoured().unwrap_or(Side::Employer));
    Ok(market.all_named(matching.pairs().iter()))
}

/// Decimals are text, so that no reader rounds them.
fn costs(market: &Market) -> Option<Value> {
    let (costs, held) = (market.costs(), market.held_interviews());
    let rows =
        costs.iter().flatten().map(|(pair, cost)| json!([pair.employer, pair.applicant, cost.to_string()]));
    (costs.is_some() || held.is_some())
        .then(|| json!({"costs": Vec::from_iter(rows), "held": held.unwrap_or_default()}))
}

fn described(graph: &Digraph) -> Value {
    let mut described = json!({"vertices": graph.names, "arcs": graph.arcs});
    if let Some(weights) = graph.weights() {
        described["weights"] = weights.iter().map(ToString::to_string).collect();
    }
    described
}
