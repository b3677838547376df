"""From an AGS4 ground investigation to a case file that the user completes."""
