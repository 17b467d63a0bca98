"""Packing quality against time, beside other tools and best-known values: python -m benchmarks.packing --help"""
