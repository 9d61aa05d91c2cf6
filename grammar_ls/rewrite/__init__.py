"""One refactoring a file: rules in, rules out. Knows no spelling and no positions."""
