"""From scanned pages to readings. Nothing here knows a key's values."""
