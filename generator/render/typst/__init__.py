"""Documents as Typst. Its figures are SVG."""
