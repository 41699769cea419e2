"""The paper's two open questions: verdicts for one landscape, and a search for counterexamples."""
