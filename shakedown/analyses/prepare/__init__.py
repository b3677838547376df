"""From a case and its options to a problem that can be solved."""
