"""One file for each format that is read, and `unsupported` for those that are refused by name."""
