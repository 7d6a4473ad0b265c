"""Actions, declared once as data."""
