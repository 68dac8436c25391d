"""Errors, texts, units and files. Nothing here knows of marking."""
