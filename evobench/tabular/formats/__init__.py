"""One module for each format but PDF. Each gives a `Source`, with what its files state."""
