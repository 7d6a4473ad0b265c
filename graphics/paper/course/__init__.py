"""The course sheet: a whole cycle in numbered positions, with polygons, tables and curves."""
