//! What the agents of a live market have reported: as JSON or as sheets, in one file or many.

mod form;
mod row;
mod standing;

use std::collections::BTreeSet;
use std::path::Path;

use itertools::Itertools;

use super::layout::{Sheet, fields};
use super::source::extension;
use super::{Column, Input, Reading, Table};
use crate::files::files_below;
use crate::market::Side;
use crate::text::counted;
use crate::{Rankings, Result};
use form::Form;
pub(super) use row::side_in;
pub(crate) use row::{FORM_COLUMNS, RowStatus};

/// The files of a folder that are taken for answers.
const EXTENSIONS: [&str; 7] = ["xlsx", "xlsm", "xls", "ods", "csv", "tsv", "json"];

/// Reads rankings from JSON, or from a sheet with the columns `side`, `agent`, `candidate` and `rank`.
///
/// ```
/// use matchcert::formats::{Input, read_rankings};
///
/// let sheet = "side,agent,candidate,rank\nemployer,lab,ann,2\nemployer,lab,bo,1\napplicant,cy,,withdrawn\n";
/// let rankings = read_rankings(&Input::bytes("round.csv", sheet))?.value;
/// assert_eq!(rankings.employers["lab"], ["bo", "ann"]);
/// assert_eq!(rankings.withdrawn.applicants, ["cy"]);
/// # Ok::<(), matchcert::Error>(())
/// ```
///
/// # Errors
/// If the file is neither, or an agent's ranks do not give one order.
pub fn read_rankings(input: &Input) -> Result<Reading<Rankings>> {
    read_rankings_with(input, &[])
}

/// As [`read_rankings`], with stated columns.
///
/// # Errors
/// As [`read_rankings`], or if the sheet has no such column.
pub fn read_rankings_with(input: &Input, columns: &[Column]) -> Result<Reading<Rankings>> {
    read_all_rankings(std::slice::from_ref(input), columns)
}

/// As [`read_rankings_with`], from several files and folders. Each agent's latest answer stands: that to the
/// latest round, then that in the later of the `inputs`, and within a folder that in the newer file.
///
/// ```
/// use matchcert::formats::{Input, read_all_rankings};
///
/// let first = Input::bytes("first.json", r#"{"employers": {"lab": ["ann", "bo"], "shop": ["bo"]}}"#);
/// let second = Input::bytes("second.json", r#"{"employers": {"lab": ["bo", "ann"]}}"#);
/// let rankings = read_all_rankings(&[first, second], &[])?.value;
/// assert_eq!((rankings.employers["lab"].join(" "), rankings.employers.len()), ("bo ann".to_owned(), 2));
/// # Ok::<(), matchcert::Error>(())
/// ```
///
/// # Errors
/// As [`read_rankings_with`], or if the forms of one round disagree on the season's rules.
pub fn read_all_rankings(inputs: &[Input], columns: &[Column]) -> Result<Reading<Rankings>> {
    let columns = Column::among(columns, &[Sheet::Rankings])?;
    let mut all = Reading::new(Rankings::default(), String::new());
    let (mut forms, mut told) = (Vec::new(), BTreeSet::new());
    for input in inputs {
        for file in files_of(input, &mut all.warnings)? {
            let Reading { value: form, warnings, layouts, examples, .. } = read_form(&file, &columns)?;
            // What holds for every form of a round is said of the first.
            for warning in warnings {
                let said = warning.strip_prefix(&form.file).unwrap_or(&warning).to_owned();
                all.warnings.extend(told.insert(said).then_some(warning));
            }
            if all.examples.is_empty() {
                (all.layouts, all.examples) = (layouts, examples);
            }
            forms.push(form);
        }
    }
    if !forms.is_empty() && forms.iter().all(|form| form.json.is_some()) {
        Column::check_none(&columns).map_err(|error| error.in_file(origin(inputs)))?;
    }
    let format = match &forms[..] {
        [Form { json: Some(_), .. }] => "as JSON".to_owned(),
        [_] => "as a sheet".to_owned(),
        _ => format!("from {}", counted(forms.len(), "file")),
    };
    if let [Form { json: Some(rankings), .. }] = &mut forms[..] {
        all.value = std::mem::take(rankings);
    } else {
        let (rankings, warnings) = standing::standing(&forms)?;
        all.value = rankings;
        all.warnings.extend(warnings);
        let mut rows = forms.iter().flat_map(|form| &form.entries).peekable();
        if rows.peek().is_some() && rows.all(|row| row.rank.is_none() && !row.status.parts_them()) {
            all.warnings.push(format!("{}: no rank is filled in", origin(inputs)));
        }
    }
    all.value.carried.origin = Some(origin(inputs)).filter(|_| !inputs.is_empty());
    all.description = format!("rankings {format}: {}", counts(&all.value));
    Ok(all)
}

fn origin(inputs: &[Input]) -> String {
    inputs.iter().map(Input::label).join(", ")
}

fn read_form(input: &Input, columns: &[Column]) -> Result<Reading<Form>> {
    let is_wanted = |sheet: &Table| fields::is_headed(sheet, Sheet::Rankings);
    Reading::of(input, is_wanted, |table, notes| {
        let is_json = table.text().trim_start().starts_with(['{', '[']) || input.extension() == "json";
        Ok((
            if is_json { Form::of_json(table) } else { Form::of_sheet(table, columns, notes) }?,
            String::new(),
        ))
    })
}

/// The input itself, or the answers in a folder from the oldest.
fn files_of(input: &Input, warnings: &mut Vec<String>) -> Result<Vec<Input>> {
    if input.is_in_memory() || !input.name().is_dir() {
        return Ok(vec![input.clone()]);
    }
    // Excel keeps such a file beside a workbook that is open.
    let is_lock =
        |path: &Path| path.file_name().is_some_and(|name| name.as_encoded_bytes().starts_with(b"~$"));
    let files = files_below(&[input.name().to_owned()], |path| !is_lock(path))?;
    let (mut answers, others): (Vec<_>, Vec<_>) =
        files.into_iter().partition(|path| EXTENSIONS.contains(&extension(path).as_str()));
    warnings
        .extend(others.iter().map(|path| format!("{}: passed over, since it is no sheet", path.display())));
    if answers.is_empty() {
        warnings.push(format!("{}: the folder has no answers", input.label()));
    }
    answers.sort_by_cached_key(|path| path.metadata().and_then(|found| found.modified()).ok());
    Ok(answers.into_iter().map(Input::path).collect())
}

fn counts(rankings: &Rankings) -> String {
    let [employers, applicants] = Side::BOTH.map(|side| {
        let lengths = || rankings.side(side).values().map(Vec::len).filter(|&len| len > 0);
        format!("{} by {}", counted(lengths().sum(), "rank"), counted(lengths().count(), side.noun()))
    });
    let counts = format!("{employers}, {applicants}, {}", counted(rankings.withdrawn.len(), "withdrawal"));
    match rankings.unacceptable.len() {
        0 => counts,
        pairs => format!("{counts}, {}", counted(pairs, "unacceptable pair")),
    }
}
