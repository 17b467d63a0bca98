"""Packing jobs: their specs, searches and results."""
