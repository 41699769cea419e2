"""Pictures. They are drawn from floats, and prove nothing."""
