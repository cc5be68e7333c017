"""One file for each table of `make bench`. See ../cases.py."""
