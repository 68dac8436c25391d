"""The answer key: its values, its file and its ids."""
