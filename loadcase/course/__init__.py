"""A term: its file, its folder of built parts, and each student's standing. It knows nothing of the web."""
