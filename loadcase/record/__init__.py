"""The one record of what was handed in: by link, typed from paper, or scanned."""
