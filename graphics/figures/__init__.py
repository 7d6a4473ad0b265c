"""The figures of a mechanism and of its polygons."""
