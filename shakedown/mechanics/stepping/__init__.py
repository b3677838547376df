"""Incremental elastic, perfectly plastic analysis. It shares no planes with Melan's program."""
