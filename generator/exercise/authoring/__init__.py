"""What a template is handed, and what it leaves behind."""
