"""Exact algebra that is quick enough for the solvers."""
