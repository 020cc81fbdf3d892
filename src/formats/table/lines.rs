//! The rows of a graph, which need not be CSV.
//!
//! A line is cut at tabs, semicolons or commas if it has any, and otherwise at spaces.

use itertools::Itertools;

use super::fields::{cut, is_plain, positions, unquoted, words};
use super::{Notation, Row, Table, arrows, is_formula_error};
use crate::formats::numbers::is_number;
use crate::formats::source::at_line;
use crate::{Error, Result};

const COMMENT_MARKS: [&str; 4] = ["#", "%", "//", "sep="];
const DELIMITERS: [char; 3] = ['\t', ';', ','];

/// What most lines of a file do, which decides for a line that could be cut in two ways.
#[derive(Clone, Copy, Default)]
struct Style {
    usual: Option<char>,
    /// Delimited names hold spaces, so a line with no delimiter is one name.
    spaced_names: bool,
}

impl Style {
    /// `None` for the usual file, of plain names parted by spaces alone or by tabs alone.
    fn of(lines: &[&str]) -> Option<Self> {
        let parted_by =
            |gap| lines.iter().all(|text| text.bytes().all(|byte| byte == gap || is_plain(byte.into())));
        if parted_by(b' ') || parted_by(b'\t') {
            return None;
        }
        let lines = lines.iter().filter(|text| text.contains(' ') || text.contains(DELIMITERS));
        let found = lines.clone().map(|text| delimiter(text, None)).counts();
        // Spaces come last, and so win a tie.
        let choices = DELIMITERS.map(Some).into_iter().chain([None]);
        let usual = choices.max_by_key(|choice| found.get(choice)).flatten();
        let is_spaced = |field: &str| field.contains(' ') && !field.contains(['"', ':', '{']);
        let spaced_names = usual.is_some_and(|usual| {
            lines.filter(|text| text.contains(usual)).any(|text| cut(text, |c| c == usual).any(is_spaced))
        });
        Some(Self { usual, spaced_names })
    }
}

fn is_comment(row: &Row, table: &Table) -> bool {
    let is_marked = COMMENT_MARKS.iter().any(|mark| row.cell(0).starts_with(mark));
    is_marked && !is_formula_error(row.cell(0)) && (!table.is_cells() || row.width() == 1)
}

/// Whether the delimiter alone parts the cells, so that names may hold anything and cells may be empty.
/// `is_headed` if a known header says so.
pub(in crate::formats) fn is_delimited(table: &Table, extension: &str, is_headed: bool) -> bool {
    let is_data = |row: &Row| !is_comment(row, table);
    let head = table.head().filter(is_data).skip_while(|row| row.len() < 2).collect_vec();
    let Some(first) = head.first().filter(|_| !table.is_cells()) else { return table.is_cells() };
    let cells = || head.iter().flat_map(Row::texts);
    // In `(0,1),(1,1)` and `{'a': 1, 'b': 2}` the brackets hold the cells together.
    let cuts_brackets =
        cells().any(|cell| cell.starts_with(['(', '[', '{']) && !cell.contains([')', ']', '}']));
    let is_lined_up_by_tabs = table.delimiter == b'\t' && head.iter().any(|row| row.len() != first.len());
    let has_empty_corner = first.cell(0).is_empty() && table.delimiter != b' ';
    let is_claimed = matches!(extension, "csv" | "tsv") || table.delimiter == b'|' || has_empty_corner;
    let is_typed = cells().any(|cell| cell.contains("->") || cell.contains(" # "));
    let is_cut_otherwise =
        |row: Row| row.line > first.line && row.len() == 1 && row.cell(0).contains([' ', ',', ';', '\t']);
    let is_even = || !is_typed && !table.rows().flatten().filter(is_data).any(is_cut_otherwise);
    !cuts_brackets && !is_lined_up_by_tabs && (is_headed || is_claimed && is_even())
}

/// The rows that are no comments. A comment that looks like one of them gets a warning.
pub(in crate::formats) fn listed_rows(
    table: &Table,
    is_delimited: bool,
    warnings: &mut Vec<String>,
) -> Result<Vec<Row>> {
    // Markdown rules off the header of a table, and fences a block.
    let is_rule =
        |row: &Row| row.texts().all(|cell| cell.len() > 2 && cell.trim_matches(['-', ':']).is_empty());
    let mut rows = if is_delimited { table.rows().try_collect()? } else { lines(table.text())? };
    rows.retain(|row| !(row.width() == 0 || is_delimited && is_rule(row) || row.cell(0).starts_with("```")));
    if !is_delimited {
        return Ok(rows);
    }
    for row in &rows {
        if let Some(cell) = row.texts().find(|cell| is_formula_error(cell) && *cell != "#N/A") {
            return Err(at_line(row.line)(Error::input(
                format!("a formula gives {cell}"),
                "mend the formula",
            )));
        }
    }
    let is_doubtful = |(above, row): &(&Row, &Row)| {
        is_comment(row, table) && !is_comment(above, table) && above.width() == row.width()
    };
    if let Some((_, Row { line, .. })) = rows.iter().tuple_windows().find(is_doubtful) {
        warnings.push(format!("line {line} is read as a comment; rename its first vertex if it is an arc"));
    }
    rows.retain(|row| !is_comment(row, table));
    Ok(rows)
}

/// Every line that is neither empty nor a comment.
fn lines(text: &str) -> Result<Vec<Row>> {
    let lines: Vec<&str> = text.lines().map(content).collect();
    let style = Style::of(&lines);
    let arrows = style.and_then(|_| arrows::Style::of(&lines));
    let mut rows = Vec::with_capacity(lines.len());
    for (text, line) in lines.into_iter().zip(1..).filter(|(text, _)| !text.is_empty()) {
        if let Some(arrows) = arrows.as_ref().filter(|arrows| arrows.applies_to(text)) {
            rows.extend(arrows.rows(text, line).map_err(at_line(line))?);
        } else if let Some(style) = style {
            rows.push(row(text, line, style).map_err(at_line(line))?);
        } else {
            rows.push(Row::new(line, Notation::Plain, text.split_ascii_whitespace()));
        }
    }
    Ok(rows)
}

/// The fields of the comment just above a row, which may name the columns.
pub(in crate::formats) fn commented(table: &Table, below: &Row) -> Option<Row> {
    let text = table.text().lines().nth(below.line.checked_sub(2)?)?;
    row(text.trim().strip_prefix(['#', '%'])?.trim(), below.line - 1, Style::default()).ok()
}

/// A line without its comment and outer spaces.
fn content(line: &str) -> &str {
    let line = line.trim().trim_start_matches('\u{feff}');
    if COMMENT_MARKS.iter().any(|mark| line.starts_with(mark)) {
        return "";
    }
    if !line.contains('#') {
        return line;
    }
    let stands_apart = |&at: &usize| {
        line[..at].ends_with(char::is_whitespace)
            && line[at + 1..].chars().next().is_none_or(char::is_whitespace)
    };
    let comment = positions(line, |c| c == '#').find(stands_apart);
    line[..comment.unwrap_or(line.len())].trim_end()
}

fn row(text: &str, line: usize, style: Style) -> Result<Row> {
    let ends_word = |&at: &usize| text[at + 1..].chars().next().is_none_or(char::is_whitespace);
    let colon = positions(text, |c| c == ':').find(ends_word).filter(|&at| words(&text[..at]).count() == 1);
    let (tail, rest) = match colon {
        Some(at) => (Some(text[..at].trim()), text[at + 1..].trim()),
        None => (None, text),
    };
    let mut fields: Vec<&str> = match delimiter(rest, style.usual) {
        Some(delimiter) => tail.into_iter().chain(cut(rest, |c| c == delimiter)).collect(),
        None if style.spaced_names => tail.into_iter().chain([rest]).collect(),
        None => tail.into_iter().chain(words(rest).map(|word| word.trim_end_matches([',', ';']))).collect(),
    };
    // Tabs may be doubled to line the columns up.
    let aligned = rest.contains('\t');
    fields.retain(|&field| !(aligned && field.is_empty()));
    let fields: Vec<_> = fields.into_iter().map(unquoted).try_collect()?;
    let plain = if text.starts_with('"') { Notation::Quoted } else { Notation::Plain };
    Ok(Row::new(line, colon.map_or(plain, |_| Notation::Colon), fields))
}

/// What parts the fields of a line, unless spaces do.
fn delimiter(text: &str, usual: Option<char>) -> Option<char> {
    if !text.contains(DELIMITERS) {
        return None;
    }
    let delimiter = usual
        .into_iter()
        .chain(DELIMITERS)
        .find(|&delimiter| positions(text, |c| c == delimiter).next().is_some())?;
    // Neither `1 2, 3` nor `a b 0,5` has a name with a space in it.
    let several_numbers = |field| words(field).count() > 1 && words(field).all(is_number);
    let only_in_weight =
        |word: &str| is_number(word) && word.contains(',') && text.matches(delimiter).count() == 1;
    let spaces_part_it = delimiter == ',' && words(text).nth(2).is_some_and(only_in_weight)
        || cut(text, |c| c == delimiter).any(several_numbers);
    (!spaces_part_it).then_some(delimiter)
}
