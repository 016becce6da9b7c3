"""The Mechanisms page, one module a tab."""
