"""Measurements without a peer. Each file has a function `measure`; its docstring is the caption."""
