"""From what a user types or passes to a model and a request."""
