//! Comparisons of the policies with the exact minima, and sweeps that test the reduction.
