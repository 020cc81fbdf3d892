//! Each instance can have a process of its own, so that a crash takes nothing else with it.
//!
//! The child's standard input is its lifeline. The first line is its [`Job`], and any further byte asks it
//! to reply with its best answer now. The end of the input means that the batch is dead, even by SIGKILL,
//! and the child then exits at once.

use std::ffi::OsString;
use std::io::{self, BufWriter, Read, Write};
use std::process::{Child, ChildStdin, Command, ExitStatus, Stdio};
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::mpsc::{self, Receiver, RecvTimeoutError, Sender};
use std::time::{Duration, Instant};

use itertools::Itertools;

use super::job::{Job, Reply};
use crate::files::{discard_drafts, survive_size_limit};
use crate::stop::Stop;
use crate::{Error, Result};

/// How often the batch looks whether to stop a child.
const TICK: Duration = Duration::from_millis(20);
/// A child is overdue once it has had its time limit this many times over.
const OVERRUN: f64 = 1.1;
/// How long a child has to reply once it is overdue or was asked to stop.
const MARGIN: Duration = Duration::from_secs(10);
/// How much of a crashed child's messages a record keeps.
const LAST_LINES: usize = 10;
/// The exit code for "stopped early".
const ORPHANED: i32 = 3;

/// The child's side of [`BatchOptions::worker`](super::BatchOptions::worker): takes one instance from
/// standard input, and replies on standard output. Raising `interrupt` gets the best answer so far.
///
/// Call it only in a process that does nothing else, since it ends the process if the batch dies.
///
/// # Errors
/// If standard input does not come from a batch, or the reply cannot be written.
pub fn serve(interrupt: Arc<AtomicBool>) -> Result<()> {
    survive_size_limit();
    let mut line = String::new();
    io::stdin().read_line(&mut line).map_err(Error::internal)?;
    let job: Job = serde_json::from_str(&line).map_err(|fault| {
        Error::input(
            format!("this is no job from a batch: {fault}"),
            "use one release for a batch and its worker",
        )
    })?;
    let asked = Arc::clone(&interrupt);
    let watch_lifeline = move || {
        while io::stdin().read_exact(&mut [0]).is_ok() {
            asked.store(true, Ordering::Relaxed);
        }
        discard_drafts();
        signal_hook::low_level::exit(ORPHANED);
    };
    std::thread::Builder::new().spawn(watch_lifeline).map_err(Error::internal)?;
    let reply = job.run(interrupt);
    let mut out = BufWriter::new(io::stdout().lock());
    serde_json::to_writer(&mut out, &reply).map_err(Error::internal)?;
    out.flush().map_err(Error::internal)
}

/// How a job ended.
pub(super) enum Ended {
    Replied(Box<Reply>),
    /// A signal ended it before it could reply.
    Cancelled,
    Crashed {
        cause: String,
        last_words: Vec<String>,
    },
}

/// The batch's side: gives the job to a child, which is killed if it ignores its limit or `stop`.
pub(super) fn in_child(job: &Job, worker: &[OsString], stop: &Stop) -> io::Result<Ended> {
    let (program, arguments) = worker.split_first().ok_or_else(|| io::Error::other("the worker is empty"))?;
    let order = serde_json::to_string(job)?;
    let mut child = Command::new(program)
        .args(arguments)
        // Only so that a list of processes tells the children apart.
        .arg(&job.input)
        .stdin(Stdio::piped())
        .stdout(Stdio::piped())
        .stderr(Stdio::piped())
        .spawn()?;
    let lifeline = hold_lifeline(child.stdin.take(), order)?;
    let (output, messages) = (drain(child.stdout.take())?, drain(child.stderr.take())?);
    let (output, hung) = await_output(&mut child, &output, &lifeline, job.time_limit, stop)?;
    let status = child.wait()?;
    // A reply that was written in full had been checked, whatever became of the child afterwards.
    if let Ok(reply) = serde_json::from_slice(&output) {
        return Ok(Ended::Replied(reply));
    }
    if stop.is_due() || was_cancelled(status) {
        return Ok(Ended::Cancelled);
    }
    let cause = match hung {
        true => "the solver ran past its time limit and was killed".to_owned(),
        false => format!("the solver ended without an answer ({status})"),
    };
    let messages = String::from_utf8_lossy(&messages.recv().unwrap_or_default()).into_owned();
    Ok(Ended::Crashed { cause, last_words: messages.lines().tail(LAST_LINES).map(str::to_owned).collect() })
}

#[cfg(unix)]
fn was_cancelled(status: ExitStatus) -> bool {
    use signal_hook::consts::{SIGHUP, SIGINT, SIGTERM};
    matches!(std::os::unix::process::ExitStatusExt::signal(&status), Some(SIGINT | SIGTERM | SIGHUP))
}

#[cfg(not(unix))]
fn was_cancelled(_: ExitStatus) -> bool {
    false
}

/// Writes the order, and then a byte for each message, on another thread: a child that hangs reads nothing.
/// The pipe stays open as long as the sender lives.
fn hold_lifeline(pipe: Option<ChildStdin>, order: String) -> io::Result<Sender<()>> {
    let mut pipe = pipe.ok_or(io::ErrorKind::BrokenPipe)?;
    let (sender, requests) = mpsc::channel();
    std::thread::Builder::new().spawn(move || -> io::Result<()> {
        writeln!(pipe, "{order}")?;
        requests.iter().try_for_each(|()| pipe.write_all(b"."))
    })?;
    Ok(sender)
}

/// Reads a pipe to its end on another thread, so that the child never waits for room in it.
fn drain(pipe: Option<impl Read + Send + 'static>) -> io::Result<Receiver<Vec<u8>>> {
    let mut pipe = pipe.ok_or(io::ErrorKind::BrokenPipe)?;
    let (sender, receiver) = mpsc::channel();
    std::thread::Builder::new().spawn(move || {
        let mut bytes = Vec::new();
        let _ = pipe.read_to_end(&mut bytes);
        sender.send(bytes)
    })?;
    Ok(receiver)
}

/// The child's output, and whether it had to be killed.
fn await_output(
    child: &mut Child,
    output: &Receiver<Vec<u8>>,
    lifeline: &Sender<()>,
    time_limit: Option<Duration>,
    stop: &Stop,
) -> io::Result<(Vec<u8>, bool)> {
    let began = Instant::now();
    let is_late = |limit: Duration| began.elapsed().as_secs_f64() > OVERRUN * limit.as_secs_f64();
    // Counted in ticks, so that a batch that was suspended does not wake up and kill its children.
    let mut overdue = Duration::ZERO;
    loop {
        match output.recv_timeout(TICK) {
            Err(RecvTimeoutError::Timeout) => {}
            received => return Ok((received.unwrap_or_default(), overdue >= MARGIN)),
        }
        if stop.is_due() {
            // This fails only if the child has just ended.
            let _ = lifeline.send(());
        }
        if stop.is_due() || time_limit.is_some_and(is_late) {
            overdue += TICK;
        }
        if overdue >= MARGIN {
            child.kill()?;
        }
    }
}

/// Runs the job in this process. A panic is caught, but nothing can be done about a hang.
pub(super) fn in_thread(job: &Job, stop: &Stop) -> io::Result<Ended> {
    let (interrupt, (sender, replies)) = (Arc::new(AtomicBool::new(stop.is_due())), mpsc::channel());
    std::thread::scope(|scope| {
        let asked = Arc::clone(&interrupt);
        let solver =
            std::thread::Builder::new().spawn_scoped(scope, move || sender.send(job.run(asked)).is_ok())?;
        loop {
            match replies.recv_timeout(TICK) {
                Ok(reply) => return Ok(Ended::Replied(Box::new(reply))),
                Err(RecvTimeoutError::Timeout) => interrupt.store(stop.is_due(), Ordering::Relaxed),
                Err(RecvTimeoutError::Disconnected) => break,
            }
        }
        // A panic that is joined does not spread to the scope.
        let _ = solver.join();
        Ok(Ended::Crashed { cause: "the solver panicked".to_owned(), last_words: Vec::new() })
    })
}

pub(super) fn cannot_start(error: io::Error) -> Error {
    Error::input(
        format!("cannot start a solver: {error}"),
        "use fewer --jobs, and check that matchcert is in place",
    )
}
