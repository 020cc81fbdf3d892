//! Live markets: whom to interview next, without knowing the truth.
