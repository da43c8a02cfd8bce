"""A run as a whole: what it reads, and where its outputs may go."""
