"""Export, printing and worksheets."""
