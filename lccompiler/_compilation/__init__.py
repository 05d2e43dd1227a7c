"""Running a pipeline, and what can be done with its result."""
