"""The case file: schema, units and reading."""
