"""Centroids, second moments and stresses of cross-sections."""
