"""Models that a file states in one table: a bar, a shaft, a state of stress, a column, a vessel or a thin wall.

`tables` has their keys. Each other module writes one's figure and working, as far as the questions need it.
"""
