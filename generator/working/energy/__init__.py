"""Virtual work and Castigliano's theorem."""
