"""The page of `xling edit`: a Flask app over `Editor`, its guards, and its static files."""
