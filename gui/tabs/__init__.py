"""The tabs beside the figures."""
