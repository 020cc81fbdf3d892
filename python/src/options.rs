//! Python's keyword arguments as the library's options. One of the wrong kind is bad input, by name.

use std::num::NonZeroUsize;
use std::path::PathBuf;
use std::time::Duration;

use clap::ValueEnum;
use matchcert::formats::{Column, Input};
use matchcert::{Checkpoint, Cost, PerSide, Sharding, SolveOptions, Terms};
use pyo3::prelude::*;
use pyo3::types::{PyBool, PyDict};

use crate::errors::{Outcome, bad_input};
use crate::files::{Source, TypedCell};

/// `None` counts as left out.
#[derive(FromPyObject)]
#[pyo3(transparent)]
pub struct Keywords<'py>(Bound<'py, PyDict>);

impl<'py> Keywords<'py> {
    pub fn get<T: FromPyObjectOwned<'py>>(&self, key: &str, wanted: &str) -> Outcome<Option<T>> {
        let Some(value) = self.0.get_item(key)?.filter(|value| !value.is_none()) else { return Ok(None) };
        value.extract().map(Some).map_err(|_| self.refuse(key, wanted))
    }

    fn refuse(&self, key: &str, wanted: &str) -> crate::errors::Failure {
        let shown = self.0.get_item(key).ok().flatten().and_then(|value| value.repr().ok());
        let shown = shown.map(|shown| shown.to_string()).unwrap_or_default();
        bad_input(format!("{key} cannot be {shown:.60}"), format!("give {wanted}"))
    }

    /// To Python `True` is a number too, but nobody means it as one.
    pub fn numeric<T: FromPyObjectOwned<'py>>(&self, key: &str, wanted: &str) -> Outcome<Option<T>> {
        match self.0.get_item(key)?.is_some_and(|value| value.is_instance_of::<PyBool>()) {
            true => Err(self.refuse(key, wanted)),
            false => self.get(key, wanted),
        }
    }

    pub fn flag(&self, key: &str) -> Outcome<bool> {
        Ok(self.get(key, "True or False")?.unwrap_or(false))
    }

    pub fn whole<T: FromPyObjectOwned<'py>>(&self, key: &str) -> Outcome<Option<T>> {
        self.numeric(key, "a whole number of 0 or more")
    }

    pub fn count(&self, key: &str) -> Outcome<Option<NonZeroUsize>> {
        self.numeric(key, "a whole number of 1 or more")
    }

    /// A value that is given for both sides, or in a dict for each.
    fn sided<T>(
        &self,
        key: &str,
        side: &str,
        read: impl Fn(&Self, &str) -> Outcome<Option<T>>,
    ) -> Outcome<Option<T>> {
        let Ok(Some(sides)) = self.get::<Keywords>(key, "") else { return read(self, key) };
        let is_side = |name: Bound<PyAny>| matches!(name.extract::<&str>(), Ok("employers" | "applicants"));
        if !sides.0.keys().into_iter().all(is_side) {
            let fix = "give a number, or one for \"employers\" and \"applicants\"";
            return Err(bad_input(format!("{key} names no side"), fix));
        }
        read(&sides, side).map_err(|_| self.refuse(key, "a number for each side"))
    }

    pub fn for_side(&self, key: &str, side: &str) -> Outcome<Option<f64>> {
        self.sided(key, side, |keywords, key| keywords.numeric(key, "a number"))
    }

    pub fn per_side<T: Into<usize>>(
        &self,
        key: &str,
        read: impl Fn(&Self, &str) -> Outcome<Option<T>>,
    ) -> Outcome<PerSide> {
        let mut counts = PerSide::default();
        counts.employers = self.sided(key, "employers", &read)?.map(T::into);
        counts.applicants = self.sided(key, "applicants", &read)?.map(T::into);
        Ok(counts)
    }

    pub fn path(&self, key: &str) -> Outcome<Option<PathBuf>> {
        self.get(key, "a path")
    }

    pub fn input(&self, key: &str) -> Outcome<Option<Input>> {
        let source = self.0.get_item(key)?.map(|source| source.extract::<Option<Source>>()).transpose()?;
        Ok(source.flatten().map(|source| source.0))
    }

    /// Each is written as the value of `--column`.
    pub fn columns(&self) -> Outcome<Vec<Column>> {
        let stated: Vec<String> =
            self.get("columns", "a heading or a letter for each role")?.unwrap_or_default();
        Ok(stated.iter().map(|column| column.parse()).collect::<Result<_, _>>()?)
    }

    pub fn seconds(&self, key: &str) -> Outcome<Option<Duration>> {
        const WANTED: &str = "a number of seconds, such as 30 or 0.5";
        let seconds = self.numeric::<f64>(key, WANTED)?.filter(|&seconds| seconds != f64::INFINITY);
        seconds
            .map(|seconds| Duration::try_from_secs_f64(seconds).map_err(|_| self.refuse(key, WANTED)))
            .transpose()
    }

    pub fn cost(&self, key: &str) -> Outcome<Option<Cost>> {
        const WANTED: &str = "a decimal of 0 or more";
        let cell = self.get::<TypedCell>(key, WANTED)?;
        cell.map(|cell| cell.cost(None).map_err(|_| self.refuse(key, WANTED))).transpose()
    }

    pub fn choice<T: ValueEnum>(&self, key: &str) -> Outcome<Option<T>> {
        let word = self.get::<String>(key, &choices::<T>())?;
        word.map(|word| chosen(key, &word)).transpose()
    }

    /// One or more.
    pub fn choices<T: ValueEnum>(&self, key: &str) -> Outcome<Vec<T>> {
        let wanted = format!("{}, or a list of them", choices::<T>());
        let words = match self.get::<String>(key, "") {
            Ok(word) => Vec::from_iter(word),
            Err(_) => {
                let words = self.get::<Vec<String>>(key, &wanted)?.filter(|words| !words.is_empty());
                words.ok_or_else(|| self.refuse(key, &wanted))?
            }
        };
        words.iter().map(|word| chosen(key, word)).collect()
    }

    pub fn required_choice<T: ValueEnum>(&self, key: &str) -> Outcome<T> {
        self.choice(key)?
            .ok_or_else(|| bad_input(format!("no {key} was named"), format!("give {}", choices::<T>())))
    }

    pub fn terms(&self) -> Outcome<Terms> {
        let goal = self.choice("goal")?.unwrap_or_default();
        Ok(if self.flag("diligent")? { Terms::diligent(goal) } else { Terms::plain(goal) })
    }

    pub fn search(&self) -> Outcome<SolveOptions> {
        self.search_for(self.terms()?)
    }

    pub fn search_for(&self, terms: Terms) -> Outcome<SolveOptions> {
        let mut options = SolveOptions::default();
        options.terms = terms;
        options.engine = self.choice("engine")?.unwrap_or_default();
        options.time_limit = self.seconds("time_limit")?;
        options.threads = self.count("threads")?.map(usize::from);
        options.seed = self.whole("seed")?.unwrap_or(0);
        options.presolve = self.get("presolve", "True or False")?.unwrap_or(true);
        options.cost_bound = self.cost("bound")?;
        options.alternatives = self.flag("alternatives")?;
        options.explain = self.flag("explain")?;
        options.stats = self.flag("stats")?;
        options.proof = self.path("proof")?;
        options.checkpoint = self.checkpoint()?;
        Ok(options)
    }

    fn checkpoint(&self) -> Outcome<Option<Checkpoint>> {
        let interval = self.seconds("checkpoint_interval")?;
        let sharding = match (self.whole("split")?, self.flag("merge")?) {
            (Some(_), true) => {
                return Err(bad_input("split and merge are two steps".to_owned(), "give one of them"));
            }
            (shards, merges) => shards.map(Sharding::Split).or(merges.then_some(Sharding::Merge)),
        };
        let Some(mut checkpoint) = self.path("checkpoint")?.map(Checkpoint::new) else {
            let problem = "checkpoint_interval, split and merge are for a checkpoint".to_owned();
            return match interval.is_some() || sharding.is_some() {
                true => Err(bad_input(problem, "give checkpoint a path")),
                false => Ok(None),
            };
        };
        (checkpoint.interval, checkpoint.sharding) = (interval.unwrap_or(Checkpoint::INTERVAL), sharding);
        Ok(Some(checkpoint))
    }
}

/// A word as the command line takes it, or with underscores for its dashes.
pub fn chosen<T: ValueEnum>(key: &str, word: &str) -> Outcome<T> {
    let refused = |_| bad_input(format!("{key} cannot be {word:?}"), format!("give {}", choices::<T>()));
    T::from_str(&word.replace('_', "-"), true).map_err(refused)
}

fn choices<T: ValueEnum>() -> String {
    let values = T::value_variants().iter().filter_map(T::to_possible_value);
    format!("one of {}", values.map(|value| format!("{:?}", value.get_name())).collect::<Vec<_>>().join(", "))
}
