"""Makes a grammar LL(1), as far as a bounded search can."""
