"""Sets, useless rules, left recursion, LL(1) and LR. Knows no text and no messages."""
