"""Finding exercises, reading exercise files, and the gallery."""
