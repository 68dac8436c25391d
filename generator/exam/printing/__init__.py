"""An exam's sheets, solutions and feedback as documents and files."""
