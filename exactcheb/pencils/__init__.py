"""What only the upper bounds f^(r) need: blocks, their sparsity and factors, Gram matrices, and candidates."""
