"""Turns results into figures, which are plain data, and paints or exports them."""
