"""Pages at true scale, and the files and animations made of them."""
