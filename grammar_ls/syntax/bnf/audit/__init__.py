"""The last check of the bodies, after stage 4 has given every token a meaning.

The stages know the notations that were foreseen, and make symbols of the rest. So the audit asks
of each token whether it is plain: a name, a string of fixed text, a mark that languages have, or
an operator that is written as the file's others are. Anything else is reported.
"""
