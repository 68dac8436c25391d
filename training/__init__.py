"""Simulates handwriting on scanned sheets, and trains the reader's network on it. docs/reader.md has the commands."""
