"""Each request as bytes, beside the reading of its reply. No I/O."""
