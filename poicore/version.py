"""The release. The build reads it here, so a plain checkout knows it too."""

__version__ = "1.3.0"
