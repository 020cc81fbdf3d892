//! Lines of counts above an arc list: `VERTICES ARCS`, on one line or on two.

use super::Row;

pub(super) enum Counts {
    None,
    /// So many rows hold counts.
    Rows(usize),
    /// The first row fits the counts, and is as likely an arc.
    Perhaps,
}

pub(super) fn counts(rows: &[Row]) -> Counts {
    let numbers = |index: usize| -> Vec<usize> {
        let fields = rows.get(index).into_iter().flat_map(|row| &row.fields);
        fields.map(|field| field.parse().ok()).collect::<Option<_>>().unwrap_or_default()
    };
    let (above, vertices, arcs) = match (&numbers(0)[..], &numbers(1)[..]) {
        (&[vertices], &[arcs]) => (2, vertices, arcs),
        (&[vertices, arcs], _) => (1, vertices, arcs),
        (&[vertices, columns, arcs], _) if vertices == columns => (1, vertices, arcs),
        _ => return Counts::None,
    };
    let below = &rows[above..];
    if arcs != below.len() || arcs == 0 || below.iter().any(|row| !(2..=4).contains(&row.fields.len())) {
        return Counts::None;
    }
    let ends = || below.iter().flat_map(|row| &row.fields[..2]).map(|end| end.parse::<usize>().ok());
    if ends().flatten().any(|id| id > vertices) {
        return Counts::None;
    }
    let is_vertex = |number| ends().any(|id| id == Some(number));
    let fits_an_arc = above == 1 && rows[0].fields.len() == below[0].fields.len();
    // In `4 2` above two arcs, a vertex 4 with no other arc is as likely as a count.
    let is_plain_count = !is_vertex(arcs) && arcs > 2 || ends().all(|id| id.is_none());
    if fits_an_arc && !is_plain_count { Counts::Perhaps } else { Counts::Rows(above) }
}
