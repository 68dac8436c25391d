"""From text to numbers, units and formulas."""
