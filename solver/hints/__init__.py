"""Help with moves by hand, in plain Python, reading only the rows that a move touches."""
