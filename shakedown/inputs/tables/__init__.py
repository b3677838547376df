"""Tables as people save them: CSV and xlsx, reactions, towers and load histories."""
