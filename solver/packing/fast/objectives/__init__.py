"""One module for each question that a job can ask."""
