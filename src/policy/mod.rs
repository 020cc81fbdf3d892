//! Optimal policies.
