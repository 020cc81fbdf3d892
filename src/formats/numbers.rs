//! Numbers as spreadsheets write them.

/// A finite number with a decimal point or a decimal comma.
pub(super) fn number(text: &str) -> Option<f64> {
    let parsed = text.parse().or_else(|_| text.replace(',', ".").replace('\u{2212}', "-").parse());
    parsed.ok().filter(|number: &f64| number.is_finite())
}

pub(super) fn is_number(text: &str) -> bool {
    number(text).is_some()
}
