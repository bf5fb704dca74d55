"""One module a family of experiments. Each defines `FAMILY`, and `registry.py` lists them."""
