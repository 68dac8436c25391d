"""Bar forces and displacements of plane trusses."""
