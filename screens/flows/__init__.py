"""What follows what. A flow is a generator that yields screens and receives their answers."""
