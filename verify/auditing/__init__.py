"""A verdict, with its evidence, on each checkable statement of arXiv:1408.4417. The statements are in `paper`."""
