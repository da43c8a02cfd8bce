"""What text means: ages, numbers, sexes, totals and units, in each language."""
