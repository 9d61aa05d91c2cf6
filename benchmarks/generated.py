"""Grammars of any size, shaped like those of SQL: many keywords, most of them usable as names."""

import random

_OPERATORS = ["OR", "AND", "'<'", "'='", "'>'", "'+'", "'-'", "'*'", "'/'", "'%'", "'^'"]
_KEYWORDS = 480
_UNRESERVED = 400


def sql_like_yacc(statements: int = 330) -> str:
    """With no conflict. The default is about the size of PostgreSQL's grammar."""
    rng = random.Random(0)
    keywords = [f"KEY{n}" for n in range(_KEYWORDS)]
    unreserved, reserved = keywords[:_UNRESERVED], keywords[_UNRESERVED:]
    rules = {
        "input": ["statement", "input ';' statement"],
        "statement": [f"statement{n}" for n in range(statements)],
        "name": ["IDENT", "unreserved"],
        "names": ["name", "names ',' name"],
        "values": ["value", "values ',' value"],
        "value": [
            *("NUMBER", "name", "IDENT '(' values ')'", "'(' value ')'"),
            *(f"value {operator} value" for operator in _OPERATORS),
            *(f"{keyword} '(' values ')'" for keyword in unreserved[:60]),
        ],
        "unreserved": unreserved,
    }
    for n in range(statements):
        lead = f"{keywords[n % 40]} {keywords[40 + n // 40 % 400]}"
        rules[f"statement{n}"] = [
            f"{lead} {word} {rng.choice(['name', 'names', 'value', 'NUMBER'])} option{n}"
            for word in rng.sample(keywords, 4)
        ]
        rules[f"option{n}"] = [
            "%empty",
            *(f"{word} {rng.choice(keywords)}" for word in rng.sample(reserved, 3)),
        ]
    lines = [f"%token IDENT NUMBER {' '.join(keywords)}"]
    lines += [f"%left {operator}" for operator in _OPERATORS]
    lines += [
        "%%",
        *(f"{head}:\n    " + "\n  | ".join(own) + "\n  ;" for head, own in rules.items()),
    ]
    return "\n".join(lines) + "\n"


def sql_like_ebnf(rules: int = 2355) -> str:
    """In W3C notation. The default has as many rules as SQL:2016."""
    rng = random.Random(0)

    def item(rule: int) -> str:
        if rule + 1 < rules and rng.random() < 0.6:
            text = f"clause_number_{rng.randrange(rule + 1, min(rules, rule + 200))}"
        else:
            text = f"'KEYWORD{rng.randrange(700)}'"
        return rng.choice([text] * 6 + [f"{text}?", f"( ',' {text} )*"])

    def body(rule: int) -> str:
        bodies = [
            " ".join(item(rule) for _ in range(rng.randint(1, 2))) for _ in range(rng.randint(1, 2))
        ]
        onward = [f"'NEXT' clause_number_{rule + 1}"] * (rule + 1 < rules)
        return "\n  | ".join(bodies + onward)

    return "".join(f"clause_number_{rule} ::=\n    {body(rule)}\n\n" for rule in range(rules))
