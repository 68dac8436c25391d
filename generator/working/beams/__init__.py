"""The elastic line of straight beams."""
