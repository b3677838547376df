"""Reference cases with exact or published answers, and their comparison with ours."""
