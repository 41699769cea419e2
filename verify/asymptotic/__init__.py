"""The limit N → ∞, and bounds that hold for every N from some length on (docs/theorems.md)."""
