"""Exact numbers, landscapes and mutation rates, and reading them from what users type or save."""
