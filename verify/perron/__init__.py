"""Genotypes and Eigen's model: a search for the vectors from which the checker proves a claim (docs/perron.md)."""
