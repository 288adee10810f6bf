"""Tables: reading, querying and writing."""
