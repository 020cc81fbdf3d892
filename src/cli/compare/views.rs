//! A comparison as tables for people.

use crate::cli::table::table;
use crate::experiment::{Comparison, Mean, Point, Row};
use crate::text::{counted, printable};

const COUNTS: [&str; 8] =
    ["guaranteed", "everyone", "lazy", "diligent", "plain", "lazy/dil", "dil/plain", "every/plain"];
const TIMES: [&str; 3] = ["lazy s", "diligent s", "plain s"];

pub(super) fn text(comparison: &Comparison, each: bool, times: bool) -> String {
    let Comparison { markets: rows, means, pending, .. } = comparison;
    let mut parts = Vec::new();
    if each || means.is_empty() {
        parts.push(titled(&["market"], rows.iter().map(market_line).collect(), times));
    }
    let read = |row: &Row| Some(format!("read {}: {}\n", printable(&row.name), row.read.as_ref()?));
    parts.push(rows.iter().filter_map(read).collect());
    if let Some(Mean { point: Some(point), .. }) = means.first() {
        parts.push(table_of_means(means, point, times));
    }
    let equal = rows.iter().filter(|row| row.guaranteed_minimum && row.same_interviews == Some(true)).count();
    if equal > 0 {
        parts.push(format!(
            "Lazy Gale-Shapley and the solver chose the same interviews in {} with the guarantee.\n",
            counted(equal, "market")
        ));
    }
    if !rows.iter().all(Row::is_proved) {
        parts.push("A range a..b gives the bounds on a minimum whose search was stopped.\n".to_owned());
    }
    if *pending > 0 {
        parts.push(format!("Interrupted, with {} left untried.\n", counted(*pending, "market")));
    }
    parts.retain(|part| !part.is_empty());
    parts.join("\n")
}

fn market_line(row: &Row) -> Vec<String> {
    let guaranteed = if row.guaranteed_minimum { "yes" } else { "no" };
    [vec![row.name.clone(), guaranteed.to_owned()], cells(&Mean::of(std::slice::from_ref(row)), 0)].concat()
}

/// Where any mean lacks seeds, each says how many it has.
fn table_of_means(means: &[Mean], first: &Point, times: bool) -> String {
    let is_partial = means.iter().any(|mean| mean.missing_seeds > 0);
    let mut titles = vec!["n"];
    titles.extend(first.varied.as_ref().map(|varied| &*varied.parameter));
    titles.extend(is_partial.then_some("seeds"));
    let line = |mean: &Mean| {
        let mut line = Vec::new();
        if let Some(point) = &mean.point {
            line.push(point.n.to_string());
            line.extend(point.varied.as_ref().map(|varied| varied.typed.clone()));
        }
        line.extend(is_partial.then(|| format!("{} of {}", mean.seeds, mean.seeds + mean.missing_seeds)));
        line.push(format!("{}/{}", mean.guaranteed, mean.seeds));
        [line, cells(mean, 1)].concat()
    };
    let heading = match is_partial {
        true => format!("Partial means of {}, each over the seeds that were compared", first.family),
        false => format!("Means over {} of {}", counted(means[0].seeds, "seed"), first.family),
    };
    format!("{heading}:\n{}", titled(&titles, means.iter().map(line).collect(), times))
}

fn titled(first_titles: &[&str], mut lines: Vec<Vec<String>>, times: bool) -> String {
    let header = [first_titles, &COUNTS, if times { &TIMES } else { &[] }].concat();
    for line in &mut lines {
        line.truncate(header.len());
    }
    table(&header, &lines)
}

/// The columns from `everyone` on.
fn cells(mean: &Mean, decimals: usize) -> Vec<String> {
    let count = |count: f64| format!("{count:.decimals$}");
    let minimum = |proved: Option<f64>, lower, upper| {
        proved.map_or_else(|| format!("{}..{}", count(lower), count(upper)), count)
    };
    let (ratios, times) = (mean.ratios, mean.times);
    let counts = [
        count(mean.possible),
        count(mean.lazy),
        minimum(mean.diligent_minimum, mean.diligent_lower_bound, mean.diligent_size),
        minimum(mean.minimum, mean.lower_bound, mean.size),
    ];
    let ratios = [ratios.lazy_over_diligent, ratios.diligent_over_minimum, ratios.possible_over_minimum]
        .map(|ratio| ratio.map_or("-".to_owned(), |ratio| format!("{ratio:.2}")));
    let times =
        [times.lazy_seconds, times.diligent_seconds, times.minimum_seconds].map(|time| format!("{time:.3}"));
    [&counts[..], &ratios, &times].concat()
}
