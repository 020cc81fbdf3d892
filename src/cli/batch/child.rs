//! Each instance has a process of its own, so that a crash takes nothing else with it.
//!
//! The child's standard input is its lifeline. A byte asks it to print its best answer now. The end
//! of the input means that the batch is dead, even by SIGKILL, and the child then exits at once.

use std::ffi::{OsStr, OsString};
use std::io::{self, Read, Write};
use std::path::{Path, PathBuf};
use std::process::{Child, Command, ExitStatus, Stdio};
use std::sync::LazyLock;
use std::sync::atomic::Ordering;
use std::sync::mpsc::{self, Receiver, RecvTimeoutError};
use std::time::{Duration, Instant};

use clap::Parser;

use crate::cli::signals::interrupt_flag;
use crate::cli::{Cli, Exit};
use crate::stop::Stop;
use crate::{Error, Result};

const TICK: Duration = Duration::from_millis(20);

/// How long a child has to answer after a signal, or beyond its time limit and a tenth.
const MARGIN: Duration = Duration::from_secs(10);

/// The child's side: runs `command`. Exits with 3 only after a signal, not at the time limit.
pub(super) fn serve(command: &[PathBuf]) -> Result<Exit> {
    let watch = || {
        while io::stdin().read_exact(&mut [0]).is_ok() {
            interrupt_flag().store(true, Ordering::Relaxed);
        }
        signal_hook::low_level::exit(Exit::Stopped as i32);
    };
    let interrupted = interrupt_flag();
    std::thread::Builder::new().spawn(watch).map_err(Error::internal)?;
    let words = command.iter().map(|word| word.as_os_str());
    Cli::parse_from([OsStr::new("matchcert")].into_iter().chain(words)).command.run()?;
    Ok(if interrupted.load(Ordering::Relaxed) { Exit::Stopped } else { Exit::Done })
}

/// What a child left behind.
pub(super) struct Ended {
    pub status: ExitStatus,
    /// Whether it had to be killed.
    pub hung: bool,
    pub output: Vec<u8>,
    pub messages: String,
}

impl Ended {
    pub fn exited_with(&self, exit: Exit) -> bool {
        self.status.code() == Some(exit as i32)
    }

    /// Whether SIGINT or SIGTERM reached it before it could catch them.
    pub fn was_cancelled(&self) -> bool {
        #[cfg(unix)]
        {
            use signal_hook::consts::{SIGINT, SIGTERM};
            matches!(std::os::unix::process::ExitStatusExt::signal(&self.status), Some(SIGINT | SIGTERM))
        }
        #[cfg(not(unix))]
        false
    }
}

/// The batch's side: runs `command` in a child, which is killed if it ignores its limit or `stop`.
pub(super) fn run(command: &[OsString], time_limit: Option<f64>, stop: &Stop) -> io::Result<Ended> {
    let mut child = Command::new(program()?)
        .args(["batch", "--child", "--"])
        .args(command)
        .stdin(Stdio::piped())
        .stdout(Stdio::piped())
        .stderr(Stdio::piped())
        .spawn()?;
    let (output, messages) = (drain(child.stdout.take())?, drain(child.stderr.take())?);
    let (output, hung) = await_output(&mut child, &output, time_limit, stop)?;
    // Waiting would close the lifeline, and the child could then exit with the wrong code.
    let _lifeline = child.stdin.take();
    let status = child.wait()?;
    let messages = String::from_utf8_lossy(&messages.recv().unwrap_or_default()).into_owned();
    Ok(Ended { status, hung, output, messages })
}

/// Looked up once, since the answer changes if the file is replaced during the night.
fn program() -> io::Result<&'static Path> {
    static PROGRAM: LazyLock<io::Result<PathBuf>> = LazyLock::new(std::env::current_exe);
    PROGRAM.as_deref().map_err(|error| error.kind().into())
}

/// Reads a pipe to its end on another thread, so that the child never waits for room in it.
fn drain(pipe: Option<impl Read + Send + 'static>) -> io::Result<Receiver<Vec<u8>>> {
    let (sender, receiver) = mpsc::channel();
    std::thread::Builder::new().spawn(move || {
        let mut bytes = Vec::new();
        pipe.and_then(|mut pipe| pipe.read_to_end(&mut bytes).ok());
        sender.send(bytes)
    })?;
    Ok(receiver)
}

/// The child's output, and whether it had to be killed.
fn await_output(
    child: &mut Child,
    output: &Receiver<Vec<u8>>,
    time_limit: Option<f64>,
    stop: &Stop,
) -> io::Result<(Vec<u8>, bool)> {
    let began = Instant::now();
    // Counted in ticks, so that a batch that was suspended does not wake up and kill its children.
    let mut overdue = Duration::ZERO;
    loop {
        match output.recv_timeout(TICK) {
            Err(RecvTimeoutError::Timeout) => {}
            received => return Ok((received.unwrap_or_default(), overdue >= MARGIN)),
        }
        if let Some(lifeline) = child.stdin.as_mut().filter(|_| stop.is_due()) {
            // This fails only if the child has just ended.
            let _ = lifeline.write_all(b".");
        }
        if stop.is_due() || time_limit.is_some_and(|limit| began.elapsed().as_secs_f64() > 1.1 * limit) {
            overdue += TICK;
        }
        if overdue >= MARGIN {
            child.kill()?;
        }
    }
}

pub(super) fn cannot_start(error: io::Error) -> Error {
    let fix = "use fewer --jobs, and check that matchcert is in place and the temporary folder has room";
    Error::input(format!("cannot start a solver: {error}"), fix)
}
