//! The flags that a batch hands on to `solve` and `fas`.

use std::ffi::OsString;
use std::path::{Path, PathBuf};

use clap::parser::ValueSource;
use clap::{ArgMatches, CommandFactory};
use serde_json::{Map, Value, json};

use crate::batch::{Kind, KindHints};
use crate::cli::Cli;
use crate::cli::input::{GraphFlags, MarketFlags};
use crate::cli::search::{SearchArgs, TermsArgs};
use crate::{Error, Result};

/// Flags that `solve` and `fas` have too, but which here are about the batch itself.
const NOT_HANDED_ON: [&str; 3] = ["json", "output", "quiet"];

#[derive(Debug, clap::Args)]
pub(super) struct SolverArgs {
    /// Only decide for each instance whether K suffice
    #[arg(long, value_name = "K")]
    bound: Option<usize>,
    #[command(flatten)]
    terms: TermsArgs,
    #[command(flatten)]
    graph: GraphFlags,
    #[command(flatten)]
    market: MarketFlags,
    #[command(flatten)]
    search: SearchArgs,
}

pub(super) struct SolverFlags<'a> {
    args: &'a SolverArgs,
    /// The flags as typed, so that any flag added to the shared groups reaches the children.
    typed: ArgMatches,
    reading_markets: Value,
}

impl<'a> SolverFlags<'a> {
    pub fn new(args: &'a SolverArgs) -> Result<Self> {
        let (_, typed) = Cli::command().get_matches().remove_subcommand().unwrap_or_default();
        let reading_markets =
            serde_json::to_value(&args.market).map_err(|error| Error::input(error, "rename the file"))?;
        Ok(Self { args, typed, reading_markets })
    }

    pub fn time_limit(&self) -> Option<f64> {
        self.args.search.time_limit.map(|limit| limit.as_secs_f64())
    }

    /// The files that are part of every market.
    pub fn side_files(&self) -> Vec<&Path> {
        let files = ["employer_scores", "capacities"].map(|id| self.typed.get_one::<PathBuf>(id));
        files.into_iter().flatten().map(PathBuf::as_path).collect()
    }

    pub fn hints(&self) -> KindHints {
        KindHints {
            scores: self.is_given("employer_scores"),
            market_format: self.is_given("market_format"),
            graph_format: self.is_given("graph_format"),
        }
    }

    fn is_given(&self, id: &str) -> bool {
        self.typed.ids().any(|known| known == id)
            && self.typed.value_source(id) == Some(ValueSource::CommandLine)
    }

    /// The options that make this a different question; time and threads only say how hard to try.
    ///
    /// Unset ones are left out, so that a flag added in a later release keeps old results valid.
    pub fn options(&self, kind: Kind) -> Map<String, Value> {
        let SolverArgs { bound, terms, graph, search, .. } = self.args;
        let common = json!({
            "goal": (kind == Kind::Market).then_some(terms.goal),
            "diligent": terms.diligent,
            "bound": bound,
            "engine": search.engine,
            "seed": search.seed,
            "no_presolve": search.no_presolve,
        });
        let reading = if kind == Kind::Market { self.reading_markets.clone() } else { json!(graph) };
        let unset = [Value::Null, json!(false), json!([])];
        let all = [&common, &reading].into_iter().filter_map(Value::as_object).flatten();
        all.filter(|(_, value)| !unset.contains(value))
            .map(|(name, value)| (name.clone(), value.clone()))
            .collect()
    }

    /// The command for this kind with its flags, as one of `jobs` that run at once.
    pub fn command(&self, kind: Kind, jobs: usize) -> Vec<OsString> {
        let name = if kind == Kind::Market { "solve" } else { "fas" };
        let mut words: Vec<OsString> = vec![name.into(), "--json".into(), "--quiet".into()];
        let cli = Cli::command();
        for flag in cli.find_subcommand(name).into_iter().flat_map(clap::Command::get_arguments) {
            let id = flag.get_id().as_str();
            let Some(long) = flag.get_long().filter(|_| self.is_given(id) && !NOT_HANDED_ON.contains(&id))
            else {
                continue;
            };
            for value in self.typed.get_raw(id).into_iter().flatten() {
                let mut word = OsString::from(format!("--{long}"));
                if flag.get_action().takes_values() {
                    word.extend(["=".as_ref(), value]);
                }
                words.push(word);
            }
        }
        if jobs > 1 && self.args.search.threads.is_none() {
            let cores = std::thread::available_parallelism().map_or(1, usize::from);
            words.push(format!("--threads={}", (cores / jobs).max(1)).into());
        }
        words
    }
}
