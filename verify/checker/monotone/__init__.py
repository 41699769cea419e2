"""Claims that rest on how the mean fitness moves with the fitness and with mu (docs/monotone.md)."""
