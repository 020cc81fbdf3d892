//! Names in the cells of a spreadsheet.

use std::borrow::Cow;

/// Spreadsheets take what follows this for text.
const GUARD: char = '\'';

/// A cell that stays text: a spreadsheet would run `=1+1`, and a reader would trim ` a`.
pub(crate) fn csv_text(text: &str) -> Cow<'_, str> {
    if needs_guard(text) { Cow::Owned(format!("{GUARD}{text}")) } else { Cow::Borrowed(text) }
}

fn needs_guard(text: &str) -> bool {
    let bare = text.trim_start_matches(GUARD);
    bare.starts_with(['=', '+', '-', '@']) || bare.trim() != bare
}
