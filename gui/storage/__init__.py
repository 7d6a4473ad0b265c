"""Mechanism files, pictures, settings and recovery."""
