"""Standing content that follows entities."""
