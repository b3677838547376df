"""What each result shows and saves: summaries, diagrams, reports and spreadsheets."""
