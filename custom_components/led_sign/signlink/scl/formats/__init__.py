"""The files that a card plays, read and written. No I/O."""
