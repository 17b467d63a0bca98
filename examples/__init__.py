"""Example jobs and programs. The jobs are installed as `service.examples`, for the web page and /docs."""
