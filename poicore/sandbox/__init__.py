"""The editable scenario: drafts, their sliders, presets and links."""
