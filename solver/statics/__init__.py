"""Forces: each link in equilibrium, with its inertia taken as a load."""
