//! The files that people have: markets, graphs, certificates and rankings.
//!
//! A reader takes an [`Input`], which is a path or bytes, and gives a [`Reading`]: the value, a line that
//! says what was read, and the warnings. A format is recognised by positive evidence, and [`detect`] names
//! what else a file seems to be.

mod capacities;
mod caps;
mod cells;
mod costs;
mod detect;
mod doubts;
mod glasgow;
mod graph;
mod halves;
mod headings;
mod input;
pub(crate) mod json;
mod kind;
mod layout;
mod listed;
mod long_csv;
mod market;
mod numbers;
mod options;
mod rankings;
mod reading;
mod roster;
mod sides;
mod source;
mod table;
#[cfg(test)]
mod tests;
mod workbook;
mod worksheet;
mod writing;

pub use caps::{AgentCap, Caps, read_caps};
pub use cells::Cell;
pub use costs::{CostFiles, read_costs, read_costs_with, read_held, read_held_with};
pub use detect::detect;
pub use graph::{GraphFormat, GraphOptions, read_graph, write_arcs};
pub use input::Input;
pub use kind::FileKind;
pub use layout::Column;
pub use market::read_market;
pub use options::{EmployerSheet, MarketFormat, MarketOptions, Precision, Scale};
pub use rankings::{read_all_rankings, read_rankings, read_rankings_with};
pub use reading::Reading;
pub use worksheet::Worksheet;
pub use writing::{Loss, MarketWriter};

pub(crate) use cells::write_csv_rows;
pub(crate) use costs::{is_interview_sheet, read_interviews};
pub(crate) use detect::detect_expecting;
pub(crate) use input::read_text;
pub(crate) use json::{Versioned, write_json};
pub(crate) use kind::evident_kind;
pub(crate) use layout::Sheet;
pub(crate) use numbers::Numbers;
pub(crate) use options::{FlatOptions, Sided};
pub(crate) use rankings::{FORM_COLUMNS, RowStatus};
pub(crate) use reading::Notes;
pub(crate) use source::{at_line, file_of, label, read_bytes};
pub(crate) use table::{Table, is_blank};
