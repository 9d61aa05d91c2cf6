"""Reading after an edit, in any notation: only a window round the edit is read again.

The window's old text and its new text are both read as small files. If the old one gives the rules
that the tree has there, the window holds all that matters, and what differs between the two is
carried into the tree. Otherwise the edit is in doubt, and the whole text is read.

Text far from the window can still change its meaning, so the result is provisional.
`fingerprint.py` tells whether a full read agrees.
"""
