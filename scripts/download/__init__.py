"""Builds the download: a folder that runs with no Python. `scripts/build` runs it."""
