"""The `signlink` command."""

from .app import main

__all__ = ["main"]
