//! The lines of an arc list or an adjacency list, cut into fields.
//!
//! A line is cut at tabs, semicolons or commas if it has any, and otherwise at spaces. Quotes and
//! brackets hold a name together, as in `"New York"` and `(0,1)`.

use std::borrow::Cow;

use itertools::Itertools;

use super::{Row, arrows};
use crate::formats::numbers::is_number;
use crate::formats::source::at_line;
use crate::{Error, Result};

const DELIMITERS: [char; 3] = ['\t', ';', ','];

/// What most lines of a file do, which decides for a line that could be cut in two ways.
#[derive(Clone, Copy)]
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

/// Every line that is neither empty nor a comment.
pub(super) fn rows(text: &str) -> Result<Vec<Row<'_>>> {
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
            rows.push(Row::new(line, text.split_ascii_whitespace().map(Cow::Borrowed).collect()));
        }
    }
    Ok(rows)
}

/// The fields of a comment, which may name the columns.
pub(super) fn comment(text: &str, line: usize) -> Option<Row<'_>> {
    let text = text.trim().strip_prefix(['#', '%'])?.trim();
    row(text, line, Style { usual: None, spaced_names: false }).ok()
}

/// A line without its comment and outer spaces.
fn content(line: &str) -> &str {
    let line = line.trim().trim_start_matches('\u{feff}');
    if ["#", "%", "//", "sep="].iter().any(|mark| line.starts_with(mark)) {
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

fn row(text: &str, line: usize, style: Style) -> Result<Row<'_>> {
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
    let fields = fields.into_iter().map(unquoted).collect::<Result<_>>()?;
    Ok(Row { lists_heads: colon.is_some(), ..Row::new(line, fields) })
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

pub(super) fn words(text: &str) -> impl Iterator<Item = &str> {
    cut(text, char::is_whitespace).filter(|word| !word.is_empty())
}

pub(super) fn cut(text: &str, is_gap: impl Fn(char) -> bool + Copy) -> impl Iterator<Item = &str> {
    positions(text, is_gap).chain([text.len()]).scan(0, move |start, end| {
        let field = text[*start..end].trim();
        *start = end + text[end..].chars().next().map_or(0, char::len_utf8);
        Some(field)
    })
}

/// Where the wanted characters stand outside quotes and brackets.
pub(super) fn positions(text: &str, wanted: impl Fn(char) -> bool) -> impl Iterator<Item = usize> {
    let mut closer = None;
    text.char_indices().filter_map(move |(at, c)| {
        match (closer, c) {
            (Some(awaited), _) => closer = Some(awaited).filter(|_| c != awaited),
            (None, '"') => closer = Some('"'),
            (None, '(') => closer = Some(')'),
            (None, '[') => closer = Some(']'),
            (None, '{') => closer = Some('}'),
            (None, _) => return wanted(c).then_some(at),
        }
        None
    })
}

pub(super) fn unquoted(field: &str) -> Result<Cow<'_, str>> {
    let inner = field.strip_prefix('"').and_then(|rest| rest.strip_suffix('"'));
    let open = |(opener, closer)| field.rfind(opener) > field.rfind(closer);
    if field.matches('"').count() % 2 == 1
        || inner.is_none() && [('(', ')'), ('[', ']'), ('{', '}')].into_iter().any(open)
    {
        let fix = "close it, or put the name in double quotes and write each quote in it twice";
        return Err(Error::input("a quote or a bracket is not closed", fix));
    }
    Ok(inner.map_or(Cow::Borrowed(field), |inner| Cow::Owned(inner.replace("\"\"", "\""))))
}

/// Whether a character has no meaning but as part of a name.
fn is_plain(c: char) -> bool {
    c.is_ascii_alphanumeric() || matches!(c, '_' | '-' | '+' | '.' | '\'')
}

/// A name as a field that [`rows`] reads back.
pub(in crate::formats::graph) fn quoted(name: &str) -> Cow<'_, str> {
    if name.chars().all(is_plain) && !name.contains("--") {
        Cow::Borrowed(name)
    } else {
        Cow::Owned(format!("\"{}\"", name.replace('"', "\"\"")))
    }
}
