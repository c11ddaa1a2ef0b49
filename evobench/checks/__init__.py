"""Turn a paper's records into findings. `review.py` applies each check of `kinds/`."""
