"""Byte pipes to cards, and the bus that lets one exchange at a time through."""
