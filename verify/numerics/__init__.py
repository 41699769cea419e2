"""Exact numbers, intervals, balls, formulas, roots and the algebra of a period."""
