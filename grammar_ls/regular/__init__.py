"""Finite automata and regular expressions. Knows no grammar text and no messages."""
