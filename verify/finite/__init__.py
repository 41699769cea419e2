"""One sequence length N: strategies that guess a window, and then prove the equilibrium on it in Arb."""
