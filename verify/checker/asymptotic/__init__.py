"""Claims about N → ∞, or about every N from some length on (docs/theorems.md and docs/conjectures.md)."""
