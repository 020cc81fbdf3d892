//! What a batch keeps on disk and how it knows its inputs. The command runs the solvers.

mod inputs;
mod journal;
mod kind;
mod record;
mod results;

pub(crate) use inputs::{Shard, find_inputs, fingerprint, is_same_file, listed_in, name_of};
pub(crate) use journal::Journal;
pub(crate) use kind::{Kind, KindHints};
pub(crate) use record::{Failure, Instance, Outcome, Record};
pub(crate) use results::{Results, Saved};
