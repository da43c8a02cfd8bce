"""What is written of a result: listing, printer, CSV, JSON, xlsx and pictures."""
