"""What follows from how the mean fitness moves with the fitness and with mu (docs/monotone.md)."""
