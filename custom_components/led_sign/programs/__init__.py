"""Stored programs: their source, names and backups."""
