"""What a marking writes: the gradebook, import files and the instructor's report."""
