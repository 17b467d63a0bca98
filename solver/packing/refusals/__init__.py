"""The reasons for which `parse_spec` refuses a job, each with the field and what to change."""
