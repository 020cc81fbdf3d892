//! The `export` command.

use super::Exit;
use crate::{Error, Result};

#[derive(Debug, clap::Args)]
pub(super) struct Args {}

pub(super) fn run(_: Args) -> Result<Exit> {
    Err(Error::internal("this command is not built yet"))
}
