import { test } from "node:test";

import { checkScopes } from "./tokenize";

const CASES = {
  "textbook arrows and primes": `
«entity.name|E'» «keyword.operator.definition|->» + «variable|T'» «variable|E'» | «constant.language|ε»
«entity.name|S»«keyword.operator.definition|→»«variable|a»«keyword.operator.alternative||»«constant.language|epsilon»
«entity.name|A»«keyword.operator.definition|->»b`,
  "textbook terminals that look like comments": `
F -> (*) «variable|a» | (*p) «variable|b» | # «variable|c» # | d ; «variable|e»
«entity.name|G» -> g «comment|# the last rule»`,
  "angle brackets": `
«entity.name|<signed number>» «keyword.operator.definition|::=» «string|"|"» [ «variable|<sign>» ] «variable|<digit>»«keyword.operator.quantifier|...»
«entity.name|<on two lines>»
    «keyword.operator.definition|::=» [«variable|opt»] «string|'x'»`,
  "a lone quote or comment mark ends with its line": `
<quote> ::= '
<double quote> ::= "
<opener> ::= /*
«entity.name|<next>» ::= «variable|<quote>»`,
  "ISO EBNF": String.raw`
«comment|(* a = "b" ;»
«comment|   (* within *) goes on *)»
«entity.name|signed digit» = [ «variable|type-list» ], «constant.numeric|3» * «string|'\'», «variable|x», «string|'y'», «string.unquoted|? any letter ?»«punctuation.terminator|;»
«entity.name|option» = [«variable|sign-list»];`,
  "Wirth EBNF": String.raw`
«entity.name|text»
  «keyword.operator.definition|=» «string|"\""» { «variable|letter» } «string|"a"» … «string|"z"» «punctuation.terminator|.»`,
  "W3C EBNF": String.raw`
«constant.numeric|[12a]» «entity.name|Char» ::= «constant.character|#x9» | «string.regexp|[^"'\]» «variable|Name»«keyword.operator.quantifier|?» «variable|b»? «comment|/* why */»
«entity.name|Sign» ::= «string.regexp|[eE]» «comment|[ WFC: No < in values ]»
«keyword.control|<?TOKENS?>»
«keyword.control|@terminals»`,
  "the settings comment": `
«comment|(* »«keyword.other|grammar-ls:» «entity.other|target»=lalr1 «comment|*)» «variable|a»
«comment|# »«keyword.other|grammar-ls:» «entity.other|start»=b
«entity.name|b» -> c`,
  "yacc under another file name": `
«keyword.control|%token» NUM
%%
«entity.name|sum»: NUM { «variable.language|$$» = 1; } ;`,
};

for (const language of ["bnf", "ebnf"]) {
  for (const [name, marked] of Object.entries(CASES)) {
    test(`${language}: ${name}`, () => checkScopes(language, marked));
  }
}
