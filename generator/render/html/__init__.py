"""Documents as HTML, with MathML and SVG."""
