//! Names in the cells of a spreadsheet.

use std::borrow::Cow;

/// Spreadsheets take what follows this for text.
const GUARD: char = '\'';

/// A cell that stays text: a spreadsheet would run `=1+1`, and a reader would trim ` a`.
pub(crate) fn csv_text(text: &str) -> Cow<'_, str> {
    if needs_guard(text) { Cow::Owned(format!("{GUARD}{text}")) } else { Cow::Borrowed(text) }
}

/// The name in a cell: without outer spaces, unless [`csv_text`] guarded them.
pub(super) fn name_in(cell: &str) -> &str {
    match cell.strip_prefix(GUARD) {
        Some(name) if needs_guard(name) => name,
        _ => cell.trim().strip_prefix(GUARD).filter(|name| needs_guard(name)).unwrap_or(cell.trim()),
    }
}

fn needs_guard(text: &str) -> bool {
    let bare = text.trim_start_matches(GUARD);
    bare.starts_with(['=', '+', '-', '@']) || bare.trim() != bare
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_guarded_name_reads_back() {
        for name in ["=1+1", "+a", "-1", "@x", "'=x", "''-", " a", "a ", "\tx", "'tis", "'", "a=b"] {
            assert_eq!(name_in(&csv_text(name)), name);
            assert!(!csv_text(name).starts_with(['=', '+', '-', '@', '\t']));
        }
    }
}
