//! The command line: one file for each command, and a few for the flags they share.

mod output;
mod search;
mod table;

use std::process::ExitCode;

use clap::{CommandFactory, Parser, Subcommand};

use crate::{ErrorKind, Result};
use output::{OutputArgs, tell};

/// Finds the fewest interviews that prove which stable matching is optimal
#[derive(Debug, Parser)]
#[command(name = "matchcert", version, max_term_width = 100, after_help = AFTER_HELP)]
struct Cli {
    #[command(subcommand)]
    command: Command,
}

const AFTER_HELP: &str = "Example:
  matchcert solve instances/figure-4.json

Exit codes: 0 done, 1 the answer is no, 2 bad input, 3 stopped early, 4 internal fault";

#[derive(Debug, Subcommand)]
enum Command {
    /// Print a completion script for a shell
    #[command(after_help = "Example:\n  matchcert completions bash > matchcert.bash")]
    Completions {
        /// The shell
        shell: clap_complete::Shell,
    },
}

/// How a command ended; the values are the exit codes.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
enum Exit {
    Done = 0,
    No = 1,
    BadInput = 2,
    Stopped = 3,
    Fault = 4,
}

impl Command {
    fn run(self) -> Result<Exit> {
        match self {
            Command::Completions { shell } => completions(shell),
        }
    }
}

fn completions(shell: clap_complete::Shell) -> Result<Exit> {
    let mut script = Vec::new();
    clap_complete::generate(shell, &mut Cli::command(), "matchcert", &mut script);
    OutputArgs::default().write(|out| out.write_all(&script))?;
    Ok(Exit::Done)
}

/// Runs the command line. Public only for the binary; not part of the library's promise.
#[doc(hidden)]
pub fn run_command_line() -> ExitCode {
    let exit = match std::panic::catch_unwind(|| Cli::parse().command.run()) {
        Ok(Ok(exit)) => exit,
        Ok(Err(error)) => {
            tell(format_args!("error: {error}"));
            if error.kind() == ErrorKind::Input { Exit::BadInput } else { Exit::Fault }
        }
        Err(_) => Exit::Fault,
    };
    ExitCode::from(exit as u8)
}
