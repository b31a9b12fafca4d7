"""The formats that are written in S-expressions: FPCore and SMT-LIB."""
