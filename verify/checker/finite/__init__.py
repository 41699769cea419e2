"""Claims about one sequence length N (docs/method.md)."""
