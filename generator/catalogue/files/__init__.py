"""Exercises written as TOML: a model file with givens, a statement and questions."""
