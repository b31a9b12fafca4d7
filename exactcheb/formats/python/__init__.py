"""Polynomials and claims as Python objects: of SymPy, of NumPy, and dictionaries."""
