"""Each format of a table file as rows of cells, within limits."""
