"""The mechanism, the polygons, the plots and the inputs."""
