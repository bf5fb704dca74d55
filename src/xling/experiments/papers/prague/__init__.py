"""Rosa (2015), *Multi-source Cross-lingual Delexicalized Parser Transfer: Prague or Stanford?*"""
