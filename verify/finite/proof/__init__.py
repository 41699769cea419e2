"""The proof in Arb, as pure functions of a window and a trial value (docs/method.md, sections 1 to 3)."""
