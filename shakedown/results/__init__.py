"""The frozen data of every command, and its JSON. Knows no solver and no plot."""
