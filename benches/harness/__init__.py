"""What the suites share: measuring a process, running matchcert and its peers, and printing tables."""
