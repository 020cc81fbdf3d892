//! A certificate in any form: JSON, a sheet of interviews, or another solver's solution.

use super::solution::read_solution;
use crate::certificate::resolve_valid;
use crate::formats::{Input, Reading, Table, is_interview_sheet, read_interviews};
use crate::text::counted;
use crate::{Certificate, Market, Result, Terms};

/// Reads a certificate's JSON, a sheet with the columns `employer` and `applicant`, or another solver's
/// solution of a model that was exported for this market. It still has to be checked.
///
/// # Errors
/// If the file is none of these, or the solver says that it has no solution.
pub fn read_certificate(input: &Input, market: &Market, terms: Terms) -> Result<Reading<Certificate>> {
    // A fault of the market is not one of this file.
    terms.goal.supported_truth(market)?;
    Reading::of(input, |warnings| {
        let table = Table::read_likeliest(input, is_interview_sheet)?;
        let certificate = if table.is_json() || table.text().contains("\"interviews\":") {
            Certificate::from_json(table.text())?
        } else if is_interview_sheet(&table) {
            Certificate::new(read_interviews(&table, market, warnings)?.interviews)
        } else {
            read_solution(market, terms, table.text())?
        };
        let description = counted(certificate.interviews.len(), "interview");
        Ok((certificate, description))
    })
}

/// As [`read_certificate`], for [`SolveOptions::start`](crate::SolveOptions::start).
///
/// # Errors
/// Also if the certificate is not valid.
pub fn read_start(input: &Input, market: &Market, terms: Terms) -> Result<Reading<Certificate>> {
    let reading = read_certificate(input, market, terms)?;
    resolve_valid(market, &reading.value, terms).map_err(|error| error.in_file(input.label()))?;
    Ok(reading)
}
