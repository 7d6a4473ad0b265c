"""Examples, templates, icons and help, read through `importlib.resources`."""
