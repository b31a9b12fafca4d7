"""Exact algebra: rationals, polynomials, Chebyshev series and Bernstein tensors. No float decides anything here."""
