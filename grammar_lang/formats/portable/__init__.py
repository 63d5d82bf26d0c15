"""A grammar on its way from one format to another."""
