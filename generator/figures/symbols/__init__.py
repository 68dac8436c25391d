"""Supports, loads, dimensions and curves, and the sketch that offers them."""
