//! A comparison as tables for people.

use crate::cli::table::table;
use crate::experiment::{Comparison, Mean, Row};
use crate::text::{counted, printable};

/// The cells of one line, each with the title of its column.
type Line<'a> = Vec<(&'a str, String)>;

pub(super) fn text(comparison: &Comparison, each: bool, times: bool) -> String {
    let Comparison { markets: rows, means, pending, .. } = comparison;
    let mut parts = Vec::new();
    if each || means.is_empty() {
        let singles: Vec<Mean> = rows.chunks(1).map(Mean::of).collect();
        let name = |row: &Row| vec![("market", row.name.clone())];
        parts.push(tables(rows.iter().map(name).zip(&singles), false, times));
    }
    let read = |row: &Row| Some(format!("read {}: {}\n", printable(&row.name), row.read.as_ref()?));
    parts.push(rows.iter().filter_map(read).collect());
    if let Some(Mean { point: Some(point), seeds, .. }) = means.first() {
        let is_partial = means.iter().any(|mean| mean.missing_seeds > 0);
        let heading = match is_partial {
            true => format!("Partial means of {}, each over the seeds that were compared", point.family),
            false => format!("Means over {} of {}", counted(*seeds, "seed"), point.family),
        };
        let places = means.iter().map(|mean| (place(mean, is_partial), mean));
        parts.push(format!("{heading}:\n{}", tables(places, true, times)));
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

/// Where any mean lacks seeds, each says how many it has.
fn place(mean: &Mean, is_partial: bool) -> Line<'_> {
    let mut line = Vec::new();
    if let Some(point) = &mean.point {
        line.push(("n", point.n.to_string()));
        line.extend(point.varied.as_ref().map(|varied| (&*varied.parameter, varied.typed.clone())));
    }
    line.extend(
        is_partial.then(|| ("seeds", format!("{} of {}", mean.seeds, mean.seeds + mean.missing_seeds))),
    );
    line
}

/// The counts at each place; and if there were live runs, their interviews against their rounds.
fn tables<'a>(places: impl Iterator<Item = (Line<'a>, &'a Mean)>, are_means: bool, times: bool) -> String {
    let count = |count: f64| format!("{count:.*}", usize::from(are_means));
    let minimum = |proved: Option<f64>, lower, upper| {
        proved.map_or_else(|| format!("{}..{}", count(lower), count(upper)), count)
    };
    let ratio =
        |ratio: Option<f64>| ratio.filter(|x| x.is_finite()).map_or("-".to_owned(), |x| format!("{x:.2}"));
    let (mut counts, mut rounds) = (Vec::new(), Vec::new());
    for (place, mean) in places {
        let (live, ratios) = (mean.live.as_ref(), mean.ratios);
        let share = |seeds: f64| match are_means {
            true => format!("{seeds:.0}/{}", mean.seeds),
            false => if seeds > 0.0 { "yes" } else { "no" }.to_owned(),
        };
        let mut line = place.clone();
        line.push(("guaranteed", share(mean.guaranteed as f64)));
        line.extend([("everyone", count(mean.possible)), ("lazy", count(mean.lazy))]);
        line.extend(live.map(|live| ("lookahead", count(live.lookahead))));
        line.push((
            "diligent",
            minimum(mean.diligent_minimum, mean.diligent_lower_bound, mean.diligent_size),
        ));
        line.push(("plain", minimum(mean.minimum, mean.lower_bound, mean.size)));
        line.push(("lazy/dil", ratio(ratios.lazy_over_diligent)));
        line.extend(live.map(|live| ("look/dil", ratio(live.lookahead_over_diligent))));
        line.push(("dil/plain", ratio(ratios.diligent_over_minimum)));
        line.push(("every/plain", ratio(ratios.possible_over_minimum)));
        if times {
            let mut seconds = vec![("lazy s", mean.times.lazy_seconds)];
            seconds.extend(live.map(|live| ("lookahead s", live.lookahead_seconds)));
            seconds.extend([
                ("diligent s", mean.times.diligent_seconds),
                ("plain s", mean.times.minimum_seconds),
            ]);
            line.extend(seconds.into_iter().map(|(title, time)| (title, format!("{time:.3}"))));
        }
        counts.push(line);

        let Some(live) = live else { continue };
        let mut add = |policy: &str, took: f64, held: f64, on_time: Option<f64>| {
            let mut line = place.clone();
            line.extend([
                ("policy", policy.to_owned()),
                ("rounds", count(took)),
                ("interviews", count(held)),
            ]);
            line.push(("over diligent", ratio(mean.diligent_minimum.map(|least| held / least))));
            if !live.deadlines.is_empty() {
                line.push((
                    "on time",
                    on_time.map_or("-".to_owned(), |part| share(part * mean.seeds as f64)),
                ));
            }
            rounds.push(line);
        };
        add("lazy", live.lazy_rounds, live.lazy_live, None);
        add("lookahead", live.lookahead_rounds, live.lookahead, None);
        for run in &live.deadlines {
            add(&format!("within {}", run.within), run.rounds, run.interviews, Some(run.on_time));
        }
    }
    match rounds.is_empty() {
        true => titled(counts),
        false => format!("{}\nRun live:\n{}", titled(counts), titled(rounds)),
    }
}

fn titled(lines: Vec<Line>) -> String {
    let header: Vec<&str> = lines.iter().take(1).flatten().map(|&(title, _)| title).collect();
    let cells = lines.into_iter().map(|line| line.into_iter().map(|(_, cell)| cell).collect());
    table(&header, &cells.collect::<Vec<Vec<String>>>())
}
