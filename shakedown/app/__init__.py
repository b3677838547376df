"""The page in the browser. It calls the public functions, and knows nothing of mechanics."""
