"""From a stack of scans to entries in the record, and back to the students."""
