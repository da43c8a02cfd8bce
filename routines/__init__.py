"""The demography: one module per routine. Nothing here touches a terminal or a user file."""
