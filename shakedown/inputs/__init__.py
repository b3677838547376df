"""What users give: case files, tables of loads, ground investigations, and the examples."""
