"""Finite N in Arb: search, pivots, closures, the eigenvalue and the frequencies."""
