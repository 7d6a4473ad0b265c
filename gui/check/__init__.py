"""Checking a drawing: typed, photographed, or drawn in the program."""
