"""Bending stress, and the beams of a formula table."""
