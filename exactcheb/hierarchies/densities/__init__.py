"""The densities behind the bounds, on [-1, 1]^n: exact where a number is reported, in floats for drawing."""
