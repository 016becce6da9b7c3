"""Step 1, open: from the bytes of an upload to the one text or document that is to be read."""
