"""Plane trusses, beams and frames."""
