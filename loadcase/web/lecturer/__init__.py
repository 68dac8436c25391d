"""The pages of a whole course. All but its overview are the lecturer's alone."""
