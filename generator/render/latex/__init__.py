"""Documents as LaTeX, with TikZ."""
