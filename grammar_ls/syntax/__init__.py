"""Bytes to text, text to a tree with spans, and back. Does not know what a grammar means."""
