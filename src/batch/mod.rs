//! Solving many files, with results that survive a crash and a run that resumes where it stopped.
//!
//! ```
//! use matchcert::batch::{self, BatchOptions};
//!
//! # let folder = tempfile::tempdir().unwrap();
//! let results = folder.path().join("results.jsonl");
//! let inputs = ["instances/figure-4.json".into(), "instances/triangle.edges".into()];
//! let summary = batch::run(&inputs, &results, &BatchOptions::default(), |_event| {})?;
//! assert_eq!(summary.results.iter().map(|record| record.size).collect::<Vec<_>>(), [Some(4), Some(1)]);
//!
//! let again = batch::run(&inputs, &results, &BatchOptions::default(), |_event| {})?;
//! assert_eq!((summary.solved_now, again.solved_now), (2, 0));
//! # Ok::<(), matchcert::Error>(())
//! ```

mod checkpoints;
mod child;
mod inputs;
mod instance;
mod job;
mod journal;
mod merge;
mod options;
mod record;
mod results;
mod schedule;
mod summary;
mod task;

pub use child::serve;
pub use inputs::Shard;
pub use instance::{Instance, Kind};
pub use merge::merge;
pub use options::BatchOptions;
pub use record::{Failure, Outcome, Record, SavedProof};
pub use schedule::{Event, run};
pub use summary::Summary;

pub(crate) use inputs::{find_inputs, listed_in};
pub(crate) use results::Results;
