"""Read the prose and the tables of a file. Nothing here knows of optimisation."""
