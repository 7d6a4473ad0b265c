"""The commands that draw. They start Qt, but need no display."""
