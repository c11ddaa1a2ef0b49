"""A file gives its prose and its tables. Nothing here knows of optimisation."""
