//! Cutting a line outside quotes and brackets, which hold a name together: `"New York"`, `(0,1)`.

use std::borrow::Cow;

use crate::{Error, Result};

pub(super) fn words(text: &str) -> impl Iterator<Item = &str> {
    cut(text, char::is_whitespace).filter(|word| !word.is_empty())
}

pub(in crate::formats) fn cut(
    text: &str,
    is_gap: impl Fn(char) -> bool + Copy,
) -> impl Iterator<Item = &str> {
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
pub(super) fn is_plain(c: char) -> bool {
    c.is_ascii_alphanumeric() || matches!(c, '_' | '-' | '+' | '.' | '\'')
}

/// A name as a field that reads back.
pub(in crate::formats) fn quoted(name: &str) -> Cow<'_, str> {
    if name.chars().all(is_plain) && !name.contains("--") {
        Cow::Borrowed(name)
    } else {
        Cow::Owned(format!("\"{}\"", name.replace('"', "\"\"")))
    }
}
