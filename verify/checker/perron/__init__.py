"""Matrices with no negative entry off the diagonal: genotypes, and Eigen's model (docs/perron.md)."""
