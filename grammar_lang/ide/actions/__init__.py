"""One `Transformation` or `Assist` a file."""
