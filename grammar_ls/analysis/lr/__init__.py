"""LR automata, their lookaheads and their conflicts."""
