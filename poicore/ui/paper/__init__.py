"""The paper's page: its claims, and its experiments."""
