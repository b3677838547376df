"""Design to a code: `loads.py` applies its factors, and `verdict.py` gives its verdict."""
