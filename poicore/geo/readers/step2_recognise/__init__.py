"""Step 2, recognise: which format a file has, judged by its content and never by its name."""
