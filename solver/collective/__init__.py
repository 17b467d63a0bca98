"""Probability Collectives. Knows nothing of circles."""
