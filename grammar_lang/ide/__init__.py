"""Editor features, in text offsets and plain data."""
