"""Writes pages as PDF, SVG, PNG and DXF."""
