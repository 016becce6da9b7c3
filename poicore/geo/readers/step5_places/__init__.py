"""Step 5, places: from the records to weighted points, or to routes."""
