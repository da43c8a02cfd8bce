"""Data files, card decks, and the links between them."""
