"""Probability Collectives as a general constrained optimiser: an agent for each variable."""
