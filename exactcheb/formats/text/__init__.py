"""Problem text, as people type it and paste it from other languages.

characters -> tokens -> grammar (a tree) -> statements (each one's role) -> meaning (the graph)
"""
