"""The words of this field: what a heading, a label or a caption says."""
