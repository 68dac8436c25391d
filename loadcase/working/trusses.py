"""Worked solutions of plane trusses (docs/writers/trusses.md)."""

from generator.working.trusses.solution import TrussWorking

__all__ = ["TrussWorking"]
