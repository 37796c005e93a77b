"""Lets `python -m signlink` stand in for the `signlink` command."""

import sys

from .cli import main

sys.exit(main())
