"""Tables, diagrams and HTML. Does not know LSP."""
