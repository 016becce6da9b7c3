"""The Mechanisms page: a module for each tab, and beside it one for the tab's charts."""
