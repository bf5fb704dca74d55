"""`python -m xling`."""

from xling.cli.main import main

main()
