"""Frames, commands and the blocks that replies carry. No I/O."""
