"""Drawing fair variants, and a variant as key and as document."""
