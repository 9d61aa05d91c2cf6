"""Budgets, bit sets, character sets and graph walks. Knows nothing of grammars."""
