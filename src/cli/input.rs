//! The flags that say how to read a market or a graph.
