"""The trusted rules, one function each. Nothing here imports a search or a reader of problems."""
