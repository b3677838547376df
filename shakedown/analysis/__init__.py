"""What users ask of a foundation."""
