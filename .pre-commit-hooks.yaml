- id: grammar-ls-check
  name: Check grammars
  description: Reports syntax errors, left recursion and LL(1) and LR conflicts.
  entry: grammar-ls check
  language: python
  files: &grammars (?i)\.(r?bnf|ebnf|iso-?ebnf|wsn|y|yy|ypp|yxx|y\+\+|yacc|bison|jison|mly|abnf|gbnf|lark|g4|pgen|fa)$
- id: grammar-ls-format
  name: Format grammars
  description: Lays out grammar files, changing only white space.
  entry: grammar-ls format --write
  language: python
  files: *grammars
