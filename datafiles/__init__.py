"""Files: data files, spreadsheets, card decks, listings, exports and the shipped examples."""
