"""Step 4, columns: which hold the latitude, longitude and count, or the name of a route."""
