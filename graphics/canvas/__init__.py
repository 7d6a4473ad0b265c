"""Figures as plain data: their shapes, labels and type, and how they are painted."""
