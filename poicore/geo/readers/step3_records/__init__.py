"""Step 3, records: a file of any format as a stream of table rows or of map features."""
