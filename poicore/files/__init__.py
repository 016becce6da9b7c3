"""Text, scenario files, exports, and where files lie."""
