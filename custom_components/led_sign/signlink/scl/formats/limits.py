"""Limits that both controllers have, and that their files obey."""

MIB = 1024 * 1024
BUFFER_SIZE = 2 * MIB
LAST_FOLDER = 99
