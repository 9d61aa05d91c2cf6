import type { CommentRule } from "vscode";

export const LANGUAGE_IDS = ["bnf", "ebnf", "yacc", "abnf", "gbnf", "lark", "antlr", "pgen", "fa"];

interface NotationFacts {
  title: string;
  example: string;
  comments: CommentRule;
}

const HASH: CommentRule = { lineComment: "#" };
const PASCAL: CommentRule = { blockComment: ["(*", "*)"] };
const C_BLOCK: CommentRule = { blockComment: ["/*", "*/"] };
const C_BOTH: CommentRule = { ...C_BLOCK, lineComment: "//" };

export const NOTATIONS = {
  textbook: { title: "Textbook", example: "list -> item , list | item", comments: HASH },
  bnf: { title: "BNF", example: '<list> ::= <item> "," <list> | <item>', comments: HASH },
  iso: { title: "ISO EBNF", example: 'list = item, { ",", item };', comments: PASCAL },
  wirth: { title: "Wirth EBNF", example: 'list = item { "," item } .', comments: PASCAL },
  w3c: { title: "W3C EBNF", example: "list ::= item (',' item)*", comments: C_BLOCK },
  yacc: { title: "Yacc", example: "list: item | list ',' item ;", comments: C_BOTH },
  abnf: { title: "ABNF", example: 'list = item *("," item)', comments: { lineComment: ";" } },
  gbnf: { title: "GBNF", example: 'list ::= item ("," item)*', comments: HASH },
  lark: { title: "Lark", example: 'list: item ("," item)*', comments: { lineComment: "//" } },
  antlr: { title: "ANTLR", example: "list : item (',' item)* ;", comments: C_BOTH },
  pgen: { title: "pgen", example: "list: item (',' item)*", comments: HASH },
  fa: { title: "Finite automaton", example: "δ(p,a) = q", comments: HASH },
} satisfies Record<string, NotationFacts>;

export type Notation = keyof typeof NOTATIONS;
