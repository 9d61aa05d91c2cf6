"""Random grammars for property tests."""

from hypothesis import strategies as st

from tests.support import oracle

RULES = "SABCD"
TERMINALS = "abcd"


@st.composite
def grammars(draw, most_rules=4):
    """In the oracle's form. Rules may be useless."""
    rules = RULES[: draw(st.integers(1, most_rules))]
    symbols = st.sampled_from(TERMINALS[: draw(st.integers(2, 4))] + rules)
    bodies = st.lists(st.lists(symbols, max_size=4).map(tuple), min_size=1, max_size=3, unique=True)
    return {rule: draw(bodies) for rule in rules}


def reduced_grammars(most_rules=4):
    return grammars(most_rules).map(oracle.reduced).filter(bool)


@st.composite
def ebnf_grammars(draw, most_rules=3):
    """W3C text over the terminals 'a' to 'c', and the same language in the oracle's form.

    The oracle's terminals have no quotes, and its extra rules start with `_`.
    """
    rules = RULES[: draw(st.integers(1, most_rules))]
    plain = {rule: [] for rule in rules}

    def choice(depth):
        made = [sequence(depth) for _ in range(draw(st.integers(1, 3 if depth == 0 else 2)))]
        return " | ".join(text for text, _ in made), [body for _, body in made]

    def sequence(depth):
        made = [item(depth) for _ in range(draw(st.integers(1, 3 if depth == 0 else 2)))]
        return " ".join(text for text, _ in made), tuple(symbol for _, symbol in made)

    def extra(bodies_for):
        name = f"_{len(plain)}"
        plain[name] = bodies_for(name)
        return name

    def item(depth):
        if depth < 2 and draw(st.integers(0, 4)) == 4:
            text, bodies = choice(depth + 1)
            text, symbol = f"({text})", extra(lambda _: bodies)
        else:
            symbol = draw(st.sampled_from("abc" + rules))
            text = symbol if symbol in rules else f"'{symbol}'"
        operator = draw(st.sampled_from(["", "", "", "?", "*", "+"]))
        shapes = {
            "?": lambda _: [(), (symbol,)],
            "*": lambda loop: [(), (symbol, loop)],
            "+": lambda loop: [(symbol,), (symbol, loop)],
        }
        return text + operator, extra(shapes[operator]) if operator else symbol

    lines = ["/* grammar-ls: notation=w3c start=S */\n"]
    for rule in rules:
        text, plain[rule] = choice(0)
        lines.append(f"{rule} ::= {text}\n")
    return "".join(lines), plain
