"""From a ground investigation to a case file: `sources.py` reads, and `layers.py` chooses."""
