"""What is asked: expressions and conditions as they were written, boxes, and their expansion into polynomials."""
