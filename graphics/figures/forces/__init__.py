"""Forces drawn: on the mechanism, on free bodies, as polygons, and over the cycle."""
