"""Measures the speed targets of docs/performance.md: python -m tests.benchmark [SECTION…]"""
