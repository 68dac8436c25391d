"""An exam file, loaded: who sits it, and which variants they get."""
