"""The queue, the worker processes and their supervisor."""
