"""Lumen C-Power cards: frames, commands and file formats, then the driver."""
