"""The graphical methods that are drawn on the mechanism itself. They take only its positions."""
