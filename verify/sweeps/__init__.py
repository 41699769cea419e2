"""`sweep`: certificates over a grid of sequence lengths and mutation rates (docs/sweeps.md)."""
