"""From series to a routine's document."""
