"""The file formats that text comes in: one module each, listed in `registry.FORMATS`."""
