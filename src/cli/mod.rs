//! The command line: one file for each command, and a few for the flags they share.

mod answer;
mod batch;
mod compare;
mod convert;
mod costs;
mod export;
mod fas;
mod generate;
mod input;
mod lazy;
mod meter;
mod named_files;
mod next;
mod output;
mod policy;
mod progress;
mod reduce;
mod refute;
mod report;
mod search;
mod season;
mod signals;
mod solve;
mod subject;
mod sweep;
mod verify;

use std::ffi::OsString;
use std::process::ExitCode;

use clap::{CommandFactory, FromArgMatches, Parser, Subcommand};

use crate::{Error, ErrorKind, Result};
use output::{Output, tell};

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
    /// Find a minimum certificate
    Solve(solve::Args),
    /// Test a certificate or a feedback arc set, and show a counterexample if it fails
    Verify(verify::Args),
    /// Print the market that Theorem 4.4 builds from a graph
    Reduce(reduce::Args),
    /// Find a minimum feedback arc set by way of that market
    Fas(fas::Args),
    /// Check Theorem 4.4 on every small digraph, or on random ones
    Sweep(sweep::Args),
    /// Run Lazy Gale-Shapley
    Lazy(lazy::Args),
    /// Set Lazy Gale-Shapley beside the exact minima
    Compare(compare::Args),
    /// Find the policy with the fewest expected interviews, or the best guarantee
    Policy(policy::Args),
    /// Look for a small market on which a claim is false
    Refute(refute::Args),
    /// Say whom to interview now in a live market
    Next(next::Args),
    /// Make a seeded market or graph
    Generate(generate::Args),
    /// Write a market in another format
    Convert(convert::Args),
    /// Write the complete model for another solver
    Export(export::Args),
    /// Solve many files, and resume where it stopped
    Batch(batch::Args),
    /// Draw a result as one HTML file
    Report(report::Args),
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

impl Exit {
    fn of(error: &Error) -> Self {
        match error.kind() {
            ErrorKind::Input => Exit::BadInput,
            ErrorKind::Stopped => Exit::Stopped,
            ErrorKind::Internal => Exit::Fault,
        }
    }
}

/// Parses a command line, checks the files that it names, and runs it.
fn run(words: Vec<OsString>, launcher: Option<Vec<OsString>>) -> Result<Exit> {
    let matches = Cli::command().get_matches_from(words);
    if let Some((name, flags)) = matches.subcommand()
        && name != "completions"
    {
        named_files::check(flags)?;
    }
    Cli::from_arg_matches(&matches).unwrap_or_else(|error| error.exit()).command.run(launcher)
}

impl Command {
    fn run(self, launcher: Option<Vec<OsString>>) -> Result<Exit> {
        match self {
            Command::Solve(args) => solve::run(args),
            Command::Verify(args) => verify::run(args),
            Command::Reduce(args) => reduce::run(args),
            Command::Fas(args) => fas::run(args),
            Command::Sweep(args) => sweep::run(args),
            Command::Lazy(args) => lazy::run(args),
            Command::Compare(args) => compare::run(args),
            Command::Policy(args) => policy::run(args),
            Command::Refute(args) => refute::run(args),
            Command::Next(args) => next::run(args),
            Command::Generate(args) => generate::run(args),
            Command::Convert(args) => convert::run(args),
            Command::Export(args) => export::run(args),
            Command::Batch(args) => batch::run(args, launcher),
            Command::Report(args) => report::run(args),
            Command::Completions { shell } => completions(shell),
        }
    }
}

fn completions(shell: clap_complete::Shell) -> Result<Exit> {
    let mut script = Vec::new();
    clap_complete::generate(shell, &mut Cli::command(), "matchcert", &mut script);
    Output::STANDARD.write(|out| out.write_all(&script))?;
    Ok(Exit::Done)
}

/// Runs the command line. Public only for the binary; not part of the library's promise.
#[doc(hidden)]
pub fn run_command_line() -> ExitCode {
    ExitCode::from(run_hosted_command_line(std::env::args_os().collect(), None))
}

/// The same for the Python package, which has a `launcher`: the words that start the command again.
#[doc(hidden)]
pub fn run_hosted_command_line(words: Vec<OsString>, launcher: Option<Vec<OsString>>) -> u8 {
    crate::files::survive_size_limit();
    let exit = match std::panic::catch_unwind(|| run(words, launcher)) {
        Ok(Ok(exit)) => exit,
        Ok(Err(error)) => {
            tell(format_args!("error: {error}"));
            Exit::of(&error)
        }
        Err(_) => Exit::Fault,
    };
    exit as u8
}
