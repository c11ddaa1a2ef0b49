"""From a paper's records to findings. `review.py` applies each check of `kinds/`."""
