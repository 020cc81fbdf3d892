//! Results as CSV.

use std::io::{self, Write};

use super::csv_text;

/// Writes the rows, the header among them. No cell can be taken for a formula.
pub(crate) fn write_csv_rows<Row: IntoIterator<Item: AsRef<str>>>(
    out: &mut dyn Write,
    rows: impl IntoIterator<Item = Row>,
) -> io::Result<()> {
    // Written to memory first, since the csv crate would hide that a pipe was closed.
    let mut writer = csv::Writer::from_writer(Vec::new());
    for row in rows {
        writer.write_record(row.into_iter().map(|cell| csv_text(cell.as_ref()).into_owned()))?;
    }
    out.write_all(&writer.into_inner().map_err(csv::IntoInnerError::into_error)?)
}
