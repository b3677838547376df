"""The toolkit for tables, figures, pages and files. Knows no result."""
