"""Support reactions and internal forces."""
