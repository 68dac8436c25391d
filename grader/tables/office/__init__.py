"""The exam office's own list, filled in. Each format has a module that changes cells and nothing else."""
