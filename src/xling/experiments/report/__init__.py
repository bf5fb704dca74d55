"""Tables, figures, verdicts and the page, for any paper."""
