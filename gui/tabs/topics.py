"""What books ask beside v and a: topics of the Equations tab, which the Motion menu leads to."""

RUBBING, STROKE = "Rubbing velocity at a pin", "Stroke, dead centres and time ratio"
SLOWEST, ADVANTAGE = "The slowest point of a link", "Mechanical advantage and balancing load"
READINGS = (RUBBING, SLOWEST, STROKE, ADVANTAGE)
