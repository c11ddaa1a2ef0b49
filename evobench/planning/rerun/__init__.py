"""From a paper that has been read to the experiments that repeat its tables."""
