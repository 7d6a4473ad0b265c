"""The window: one document, and views that observe it."""
