"""The streaming JSON and XML parsers that the formats share. None holds a whole file."""
