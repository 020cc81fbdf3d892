//! Seeded families of markets and graphs.
