"""A mechanism and its motion as plain values, with their units and limits."""
