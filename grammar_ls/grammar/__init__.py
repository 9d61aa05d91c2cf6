"""A syntax tree as a plain numbered grammar. Does not know any notation's spelling."""
