//! A comparison as tables for people, and as CSV.

use std::io::{self, Write};

use serde_json::Value;

use super::means::Mean;
use super::row::Row;
use crate::cli::table::table;
use crate::formats::csv_text;
use crate::text::counted;

const COUNTS: [&str; 8] =
    ["guaranteed", "everyone", "lazy", "diligent", "plain", "lazy/dil", "dil/plain", "every/plain"];
const TIMES: [&str; 3] = ["lazy s", "diligent s", "plain s"];

pub(super) fn text(rows: &[Row], means: &[Mean], each: bool, times: bool) -> String {
    let mut parts = Vec::new();
    if each {
        let line = |row: &Row| {
            let guaranteed = if row.guaranteed_minimum { "yes" } else { "no" };
            [vec![row.name.clone(), guaranteed.to_owned()], cells(&Mean::of(std::slice::from_ref(row)), 0)]
                .concat()
        };
        parts.push(titled(&["market"], rows.iter().map(line).collect(), times));
    }
    if let Some(first) = means.first().and_then(|mean| mean.point.as_ref()) {
        let line = |mean: &Mean| {
            let place = mean.point.iter().flat_map(|point| {
                std::iter::once(point.n.to_string())
                    .chain(point.varied.as_ref().map(|varied| varied.typed.clone()))
            });
            place.chain([format!("{}/{}", mean.guaranteed, mean.seeds)]).chain(cells(mean, 1)).collect()
        };
        let titles: Vec<&str> =
            ["n"].into_iter().chain(first.varied.as_ref().map(|varied| &*varied.parameter)).collect();
        let table = titled(&titles, means.iter().map(line).collect(), times);
        parts.push(format!("Means over {} of {}:\n{table}", counted(means[0].seeds, "seed"), first.family));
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
    parts.join("\n")
}

fn titled(first_titles: &[&str], mut lines: Vec<Vec<String>>, times: bool) -> String {
    let header = [first_titles, &COUNTS, if times { &TIMES } else { &[] }].concat();
    lines.iter_mut().for_each(|line| line.truncate(header.len()));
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

/// The fields of the JSON, with an empty cell for null.
pub(super) fn write_csv(rows: &[Row], out: &mut dyn Write) -> io::Result<()> {
    // Buffered here, because the CSV writer would hide a closed pipe inside its own error.
    let mut writer = csv::Writer::from_writer(Vec::new());
    for (index, row) in rows.iter().enumerate() {
        let mut fields: serde_json::Map<String, Value> = serde_json::from_value(serde_json::to_value(row)?)?;
        fields.shift_remove("difference");
        if index == 0 {
            writer.write_record(fields.keys())?;
        }
        writer.write_record(fields.values().map(|value| match value {
            Value::Null => String::new(),
            Value::String(text) => csv_text(text).into_owned(),
            other => other.to_string(),
        }))?;
    }
    writer.flush()?;
    out.write_all(writer.get_ref())
}
