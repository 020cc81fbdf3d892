//! LP and MPS. Each node has a real place, and a live arc goes at least one further.

use std::collections::BTreeMap;
use std::fmt::{self, Display};
use std::io::{self, Write};

use itertools::Itertools;

use super::model::{Literal, Model, Precedence, number, right_side, truth};

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Column {
    Binary(Literal),
    /// The place of this node.
    Place(usize),
}

impl Display for Column {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Column::Binary(number) => write!(f, "x{number}"),
            Column::Place(node) => write!(f, "t{node}"),
        }
    }
}

type Terms = Vec<(i64, Column)>;

/// The objective, and the rows as `terms ≥ least`.
fn program(model: &Model) -> (Terms, Vec<(Terms, i64)>) {
    let sum = |factor: i64| model.interviews.iter().map(move |&pair| (factor, Column::Binary(number(pair))));
    // A term with no effect keeps the sums from being empty, which not every reader accepts.
    let nothing = (0, Column::Binary(truth(model.market)));
    let as_row = |clause: &[Literal]| {
        (
            clause.iter().map(|literal| (literal.signum(), Column::Binary(literal.abs()))).collect(),
            right_side(clause),
        )
    };
    let mut rows = model.clauses().map(as_row).collect_vec();
    for &Precedence { tail, head, kill } in &model.precedences {
        let mut terms = vec![(1, Column::Place(head)), (-1, Column::Place(tail))];
        terms.extend((kill > 0).then_some((model.component_sizes[tail] as i64, Column::Binary(kill))));
        rows.push((terms, 1));
    }
    let bound = model.bound.filter(|&bound| bound < model.interviews.len());
    rows.extend(bound.map(|bound| (sum(-1).collect(), -(bound as i64))));
    (sum(1).pad_using(1, |_| nothing).collect(), rows)
}

fn upper_limit(model: &Model, column: Column) -> usize {
    match column {
        Column::Binary(_) => 1,
        Column::Place(node) => model.component_sizes[node] - 1,
    }
}

pub(super) fn write_lp(model: &Model, out: &mut dyn Write) -> io::Result<()> {
    let (objective, rows) = program(model);
    // Lines are kept short, since some readers limit them.
    let sum = |terms: &Terms| {
        let line = |terms: &[(i64, Column)]| {
            terms.iter().map(|(factor, column)| format!("{factor:+} {column}")).join(" ")
        };
        terms.chunks(10).map(line).join("\n   ")
    };
    model.write_comments("\\", out)?;
    writeln!(out, "Minimize\n size: {}\nSubject To", sum(&objective))?;
    for (index, (terms, least)) in rows.iter().enumerate() {
        writeln!(out, " r{index}: {} >= {least}", sum(terms))?;
    }
    let columns = rows.iter().flat_map(|(terms, _)| terms).chain(&objective).map(|&(_, column)| column);
    let (binaries, places): (Vec<_>, Vec<_>) =
        columns.sorted().dedup().partition(|column| matches!(column, Column::Binary(_)));
    writeln!(out, "Bounds")?;
    places.iter().try_for_each(|&place| writeln!(out, " 0 <= {place} <= {}", upper_limit(model, place)))?;
    writeln!(out, "Binaries")?;
    binaries.chunks(10).try_for_each(|line| writeln!(out, " {}", line.iter().format(" ")))?;
    writeln!(out, "End")
}

pub(super) fn write_mps(model: &Model, out: &mut dyn Write) -> io::Result<()> {
    let (objective, rows) = program(model);
    let names = std::iter::once("size".to_owned())
        .chain((0..rows.len()).map(|index| format!("r{index}")))
        .collect_vec();
    let mut columns: BTreeMap<Column, Vec<(&str, i64)>> = BTreeMap::new();
    for (terms, row) in std::iter::once(&objective).chain(rows.iter().map(|(terms, _)| terms)).zip(&names) {
        terms.iter().for_each(|&(factor, column)| columns.entry(column).or_default().push((row, factor)));
    }
    // The fields stand where the fixed format wants them, so that either kind of reader takes the file.
    let entry = |kind: &str, first: &dyn Display, second: &dyn Display, value: i64| {
        format!(" {kind:<2} {:<8}  {:<8}  {value}", first.to_string(), second.to_string())
    };
    model.write_comments("*", out)?;
    writeln!(out, "NAME          matchcert\nROWS\n N  size")?;
    names[1..].iter().try_for_each(|row| writeln!(out, " G  {row}"))?;
    writeln!(out, "COLUMNS\n    MARKER    'MARKER'                 'INTORG'")?;
    let places = columns.split_off(&Column::Place(0));
    for (group, ending) in [(&columns, "    MARKER    'MARKER'                 'INTEND'"), (&places, "RHS")] {
        for (column, entries) in group {
            entries
                .iter()
                .try_for_each(|(row, factor)| writeln!(out, "{}", entry("", column, row, *factor)))?;
        }
        writeln!(out, "{ending}")?;
    }
    for ((_, least), row) in rows.iter().zip(&names[1..]).filter(|((_, least), _)| *least != 0) {
        writeln!(out, "{}", entry("", &"RHS", row, *least))?;
    }
    writeln!(out, "BOUNDS")?;
    for &column in columns.keys().chain(places.keys()) {
        writeln!(out, "{}", entry("UP", &"BND", &column, upper_limit(model, column) as i64))?;
    }
    writeln!(out, "ENDATA")
}
