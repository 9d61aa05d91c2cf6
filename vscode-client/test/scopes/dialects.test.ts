import { test } from "node:test";

import { checkScopes } from "./tokenize";

test("yacc: declarations", () =>
  checkScopes(
    "yacc",
    `
%{
«meta.embedded.prologue|int depth;» {
«punctuation.section.embedded|%}»
«keyword.control|%union» { «meta.embedded|int value;» }
«keyword.control|%token» «entity.name.type|<std::vector<int>>» «variable.other.constant|NUM» «string|"number"»
«keyword.control|%expect-rr» «constant.numeric|2» «comment|// known»`,
  ));

test("yacc: an action ends at its own brace", () =>
  checkScopes(
    "yacc",
    String.raw`
«keyword.control.section|%%»
«entity.name|sum»«variable.parameter|[total]»«keyword.operator.definition|:» «variable.other.rule|sum» «string|'{'» { if (a) { f(«string|"}"», «string|'}'», «variable.language|$<n>1»); } «comment|/* } */» }
  «keyword.operator.alternative||» «constant.language|%empty» | «constant.language|error» «keyword.control|%prec» LOW { let x: &'a str; }
«entity.name|next.item»
  : «variable.other.rule|sum» «punctuation.terminator|;»
«keyword.control.section|%%»
«meta.embedded.epilogue|done: int x;»`,
  ));

test("yacc: Jison's scanner is not the rules", () =>
  checkScopes(
    "yacc",
    `
%lex
%%
«meta.embedded.scanner|"{" return OPEN»
/lex
%%
«entity.name|block» : OPEN ;`,
  ));

test("ABNF", () =>
  checkScopes(
    "abnf",
    String.raw`
   «entity.name|path-part» = «keyword.operator.quantifier|1*4»«support.constant|HEXDIG» «keyword.operator.alternative|/» «string|"\"» «variable|SPACE» «string|";"» «comment|; a "note"»
«entity.name|path-part» «keyword.operator.definition|=/» «storage.modifier|%s»«string|"Up"» «constant.character|%x41-5A» «constant.character|%d13.10» «string.unquoted|<any; text>»`,
  ));

test("GBNF", () =>
  checkScopes(
    "gbnf",
    String.raw`
«entity.name|root» ::= «string|"#»«constant.character.escape|\"»«string|"» «string.regexp|[^"#»«constant.character.escape|\]»«string.regexp|]»«keyword.operator.quantifier|{1, 3}» «variable|json-value» «constant.language|.» «comment|# any»`,
  ));

test("Lark", () =>
  checkScopes(
    "lark",
    String.raw`
«storage.modifier|?»«entity.name|sum»«constant.numeric|.2»: «variable.other.rule|item» «string|"//"i» «variable.other.constant|_NL»«keyword.operator.quantifier|~1..3» -> «variable.parameter|add» «comment|// note»
«entity.name|_list»«variable.parameter|{x, sep}»: x
«entity.name|PATH»: «string.regexp|/[#"]\/+/i» «comment|# note»
«keyword.control|%import» common.«variable.other.constant|WS»`,
  ));

test("ANTLR", () =>
  checkScopes(
    "antlr",
    String.raw`
«keyword.control|parser grammar» «entity.name.type|Sums»;
«keyword.control|options» { «entity.other|tokenVocab» = Words; }
«keyword.control|import» «entity.name.type|Base»;
«keyword.control|@parser::members» { «meta.embedded|int depth;» }
«entity.name.function|sum» «keyword.control|returns» [«meta.embedded|int value»]
  : «entity.other|<assoc=right>» «variable.parameter|left»=«variable.other.rule|sum» «string|';'» {f();}? «constant.language|EOF» # «variable.parameter|Add»
  | «variable.other.constant|Word» «punctuation.terminator|;»
«keyword.control|mode» INSIDE;
«storage.modifier|fragment» «entity.name.function|Quote» : ~«string.regexp|[';/*]» -> «support.function|skip» ; «comment|// note»`,
  ));

test("fa: keywords, arrows, signs for nothing, and comments", () =>
  checkScopes(
    "fa",
    `
«keyword.control|start»: p «comment|# the only one»
«keyword.control|δ»(p, «source|#») «keyword.operator|=» «constant.language|∅»
p «keyword.operator|-»«constant.language|ε»«keyword.operator|->» «source|q'» -«string|','»-> r`,
  ));

test("pgen: rules and strings", () => checkScopes("pgen", `«entity.name|stmt»: «string|'pass'»`));
