//! Where the markets come from: files, folders, or a sweep over a family.

use std::path::{Path, PathBuf};

use itertools::{Itertools, iproduct};
use serde::Serialize;
use serde_json::Value;

use crate::cli::input::{MarketFlags, label};
use crate::cli::output::warn;
use crate::generate::{Family, Parameters, Recipe};
use crate::text::abridged;
use crate::{Error, Market, Result};

const MARKET_EXTENSIONS: [&str; 6] = ["json", "csv", "tsv", "txt", "smti", "hrt"];
const MOST_MARKETS: usize = 100_000;

#[derive(Debug, clap::Args)]
pub(super) struct Sources {
    /// Markets, or folders of them; - is standard input
    #[arg(value_name = "MARKET", required_unless_present = "family", conflicts_with = "family")]
    paths: Vec<PathBuf>,
    /// Sweep over this family of `generate` in place of files
    #[arg(long, help_heading = "Sweep", hide_possible_values = true)]
    family: Option<Family>,
    /// The numbers of employers [default: 10]
    #[arg(long, alias = "size", value_name = "N,…", value_delimiter = ',', help_heading = "Sweep")]
    sizes: Vec<usize>,
    /// Draw each with the seeds 1 to N [default: 5]
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u32).range(1..), help_heading = "Sweep")]
    seeds: Option<u32>,
    /// Give one flag of the family each of these values, as in drift=0,0.5,1
    #[arg(long, value_name = "FLAG=X,…", help_heading = "Sweep")]
    vary: Option<String>,
    #[command(flatten)]
    parameters: Parameters,
}

pub(super) enum Source {
    File(PathBuf),
    Drawn(Box<Recipe>, Point),
}

/// A place in a sweep, apart from the seed.
#[derive(Clone, Debug, PartialEq, Serialize)]
pub(super) struct Point {
    pub family: String,
    pub n: usize,
    #[serde(flatten)]
    pub varied: Option<Varied>,
}

#[derive(Clone, Debug, PartialEq, Serialize)]
pub(super) struct Varied {
    pub parameter: String,
    pub value: Value,
    #[serde(skip)]
    pub typed: String,
}

impl Source {
    pub fn name(&self) -> String {
        match self {
            Source::File(path) => label(path).to_string(),
            Source::Drawn(recipe, point) => {
                let varied =
                    point.varied.as_ref().map(|varied| format!("-{}-{}", varied.parameter, varied.typed));
                format!("{}-{}{}-seed-{}", point.family, point.n, varied.unwrap_or_default(), recipe.seed)
            }
        }
    }

    pub fn market(&self, flags: &MarketFlags) -> Result<Market> {
        match self {
            Source::File(path) => flags.read(path),
            Source::Drawn(recipe, _) => recipe.market(),
        }
    }
}

impl Sources {
    /// Every market to compare. A sweep is checked whole, before any of it runs.
    pub fn list(&self) -> Result<Vec<Source>> {
        if let Some(family) = self.family {
            return self.sweep(family);
        }
        let sweeps = !self.sizes.is_empty() || self.seeds.is_some() || self.vary.is_some();
        if sweeps || self.parameters.given().next().is_some() {
            return Err(Error::input(
                "the flags of a sweep mean nothing for files",
                "remove them, or give --family in place of the files",
            ));
        }
        let files = self
            .paths
            .iter()
            .map(|path| if path.is_dir() { markets_in(path) } else { Ok(vec![path.clone()]) });
        files.flatten_ok().map_ok(Source::File).collect()
    }

    fn sweep(&self, family: Family) -> Result<Vec<Source>> {
        let sizes = if self.sizes.is_empty() { &[10][..] } else { &self.sizes };
        let (settings, seeds) = (self.settings(family)?, self.seeds.unwrap_or(5));
        if (sizes.len() * settings.len()).saturating_mul(seeds as usize) > MOST_MARKETS {
            let cause = format!("the sweep has more than {MOST_MARKETS} markets");
            return Err(Error::input(cause, "ask for fewer sizes, values or seeds"));
        }
        iproduct!(sizes, &settings, 1..=u64::from(seeds))
            .map(|(&size, (parameters, varied), seed)| {
                let recipe = Recipe { family, size, parameters: parameters.clone(), seed };
                recipe.check_market()?;
                Ok(Source::Drawn(
                    Box::new(recipe),
                    Point { family: family.to_string(), n: size, varied: varied.clone() },
                ))
            })
            .collect()
    }

    fn settings(&self, family: Family) -> Result<Vec<(Parameters, Option<Varied>)>> {
        let Some(vary) = &self.vary else { return Ok(vec![(self.parameters.clone(), None)]) };
        let (flag, values) = vary.split_once('=').ok_or_else(|| {
            Error::input(format!("--vary {vary} gives no values"), "write it as in --vary drift=0,0.5,1")
        })?;
        let setting = |typed: &str| {
            let value = serde_json::from_str(typed).or_else(|_| typed.parse::<f64>().map(Value::from));
            let value = value.unwrap_or_else(|_| typed.into());
            let varied = Varied { parameter: flag.to_owned(), value, typed: typed.to_owned() };
            Ok((self.parameters.with(family, flag, typed)?, Some(varied)))
        };
        values.split(',').map(str::trim).map(setting).collect()
    }
}

/// The files directly in a folder that are named as markets are, in order of name.
fn markets_in(folder: &Path) -> Result<Vec<PathBuf>> {
    let entries: Vec<_> = std::fs::read_dir(folder).and_then(Iterator::collect).map_err(|error| {
        Error::input(format!("cannot read the folder: {error}"), "check its permissions")
            .in_file(label(folder))
    })?;
    let visible = entries.iter().filter(|entry| !entry.file_name().as_encoded_bytes().starts_with(b"."));
    let (markets, others): (Vec<_>, Vec<_>) = visible.map(|entry| entry.path()).sorted().partition(|path| {
        let extension = path.extension().unwrap_or_default();
        path.is_file() && MARKET_EXTENSIONS.iter().any(|known| extension.eq_ignore_ascii_case(known))
    });
    if markets.is_empty() {
        let fix =
            format!("name the files, or a folder with files that end in .{}", MARKET_EXTENSIONS.join(", ."));
        return Err(Error::input("the folder has no markets", fix).in_file(label(folder)));
    }
    if !others.is_empty() {
        warn(format_args!("skipped {}", abridged(others.iter().map(|path| path.to_string_lossy()), 5)));
    }
    Ok(markets)
}
