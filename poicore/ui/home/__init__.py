"""The home page, which visitors know as the Sandbox."""
