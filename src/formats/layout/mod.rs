//! Which rows head a table, and what each column holds.

mod stated;

pub use stated::Column;
pub(super) use stated::spelled;
