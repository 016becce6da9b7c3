"""The larger parts of pages: controls and figures put together."""
