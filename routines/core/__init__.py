"""What every routine is made of: Input, Problem, Report and the Routine that declares them."""
