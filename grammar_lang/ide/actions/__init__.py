"""One `Transformation` a file."""
