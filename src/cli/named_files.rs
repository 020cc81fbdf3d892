//! The files that a command line names. Every path that is not for output is taken to be read, so a new
//! flag is protected without a word here.

use std::path::{Path, PathBuf};

use clap::{ArgMatches, FromArgMatches};

use super::answer::CheckpointArgs;
use crate::files::{check_writable, is_same_file, is_special, is_standard_input_from};
use crate::formats::file_of;
use crate::{Error, OutputFormat, Proof, Result};

/// Refuses, before any work is done, a command line that would lose a file or its own result.
pub(super) fn check(matches: &ArgMatches) -> Result<()> {
    let (mut read, mut written) = (Vec::new(), Vec::new());
    for id in matches.ids().map(clap::Id::as_str) {
        for path in matches.try_get_many::<PathBuf>(id).ok().flatten().into_iter().flatten() {
            match id {
                "output" if is_dash(path) => {}
                "output" => written.push(path.clone()),
                "proof" => {
                    let Proof { model, steps } = Proof::at(path);
                    written.extend([model, steps]);
                }
                "checkpoint" => {
                    OutputFormat::Checkpoint.check_new(path)?;
                    read.push(path.as_path());
                }
                "results" => {
                    OutputFormat::JsonLines.check_new(path)?;
                    read.push(path.as_path());
                }
                // A batch checks these itself, since it may replace an earlier summary among them.
                "inputs" => {}
                _ => read.push(path.as_path()),
            }
        }
    }
    if read.iter().filter(|path| is_dash(path)).count() > 1 {
        return Err(Error::input("two inputs cannot both come from standard input", "put one in a file"));
    }
    let saving =
        matches.ids().any(|id| id == "checkpoint").then(|| CheckpointArgs::from_arg_matches(matches));
    let checkpoint = saving.and_then(|saving| saving.ok()?.checkpoint());
    for (index, output) in written.iter().enumerate() {
        check_spared(output, read.iter().copied())?;
        checkpoint.iter().try_for_each(|checkpoint| checkpoint.check_spared_by(output))?;
        if !is_special(output) && written[..index].iter().any(|other| is_same_file(other, output)) {
            let error = Error::input("two results would be written to this file", "give -o another name");
            return Err(error.in_file(output.display()));
        }
        check_writable(output)?;
    }
    Ok(())
}

/// Refuses an output that is one of the inputs, under whatever name.
pub(super) fn check_spared<'a>(output: &Path, inputs: impl IntoIterator<Item = &'a Path>) -> Result<()> {
    // A terminal can be both read and written.
    if is_special(output) || !inputs.into_iter().any(|input| is_read_from(input, output)) {
        return Ok(());
    }
    let error = Error::input("the output would overwrite an input of this command", "write to another file");
    Err(error.in_file(output.display()))
}

fn is_read_from(input: &Path, file: &Path) -> bool {
    if is_dash(input) {
        return is_standard_input_from(file);
    }
    is_same_file(file_of(input), file)
}

fn is_dash(path: &Path) -> bool {
    path == Path::new("-")
}
