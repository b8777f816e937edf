"""What is held against what: a cell against its row, and a row against the others."""
