"""Forces in words: their symbols, the steps that find them, and the results."""
