"""Turns scenes and programs into a card's files. Drawing blocks."""
