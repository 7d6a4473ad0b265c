"""Puts drawings and tables on pages."""
