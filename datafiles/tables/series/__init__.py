"""From blocks to series with dimensions: their selection, their sums and what was read."""
