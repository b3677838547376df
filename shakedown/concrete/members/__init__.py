"""Limit analysis of a reinforced-concrete member by itself, in two or three dimensions."""
