"""The commands that need no display. Each module's `run` prints and returns the exit status."""
