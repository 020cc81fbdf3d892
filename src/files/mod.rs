//! Finding files, and writing them whole or not at all, under a name that fits.

mod destination;
mod draft;
mod format;
mod identity;
mod lock;
mod walk;

pub(crate) use draft::{
    DraftFile, cannot_write, check_writable, discard_drafts, survive_size_limit, write_whole,
};
pub use format::OutputFormat;
pub(crate) use identity::{is_same_file, is_standard_input_from, resolved};
pub(crate) use lock::WriterLock;
pub(crate) use walk::{files_below, is_special, visible_entries};
