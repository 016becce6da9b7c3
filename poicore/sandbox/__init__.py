"""The editable scenario: drafts, presets and links."""
