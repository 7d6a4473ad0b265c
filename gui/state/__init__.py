"""What the views observe, and what changes it. There are no widgets here."""
