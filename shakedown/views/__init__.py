"""What each result shows and saves."""
