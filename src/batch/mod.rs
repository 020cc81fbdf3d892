//! Solving many files.
