//! Lazy Gale-Shapley.
