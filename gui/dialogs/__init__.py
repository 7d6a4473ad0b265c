"""The gallery, the templates and the help."""
