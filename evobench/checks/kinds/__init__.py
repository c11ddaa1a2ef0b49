"""One file for each kind of finding. Each has `check(paper, log)`, and its proof at the top."""
