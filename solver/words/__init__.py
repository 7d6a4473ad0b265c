"""Results in words and symbols: rich text, notations, display units and scales."""
