"""What a server holds of its course."""
