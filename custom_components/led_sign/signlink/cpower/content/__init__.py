"""Turns scenes and programs into a card's commands and files, without I/O."""
