"""McDonald, Petrov and Hall (2011), Multi-Source Transfer of Delexicalized Dependency Parsers."""
