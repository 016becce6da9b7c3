"""The numbers on the Mechanisms page, one module a tab."""
