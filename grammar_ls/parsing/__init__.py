"""Running sentences, derivations and conflict examples. Knows no text and no messages."""
