//! Finding files, and writing them whole or not at all.

mod destination;
mod draft;
mod identity;
mod walk;

pub(crate) use draft::{DraftFile, cannot_write, check_writable, discard_drafts, write_whole};
pub(crate) use identity::{is_same_file, is_standard_input_from};
pub(crate) use walk::{files_below, is_special, visible_entries};
