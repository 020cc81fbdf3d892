"""The peers: the model of a minimum certificate on general solvers, with cycles added in rounds."""
