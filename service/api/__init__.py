"""The HTTP interface. It solves nothing."""
