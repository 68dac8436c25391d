"""Transverse shear in solid and in thin-walled sections."""
