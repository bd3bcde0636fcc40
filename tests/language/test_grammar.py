"""Precedence, chains, positions, and printing that reads back."""

from fractions import Fraction

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from verify.language import Node, loads, meaning, unparse
from verify.language.grammar import parse
from verify.language.tokens import Text


def shape(node):
    return (node.op, node.text, *map(shape, node.args))


def tree(source):
    return shape(parse(Text(source)))


@pytest.mark.parametrize(
    ("written", "bracketed"),
    [
        ("a - b - c", "(a - b) - c"),
        ("a/b*c/d", "((a/b)*c)/d"),
        ("a + b*c^d", "a + (b*(c^d))"),
        ("-a^2", "-(a^2)"),
        ("-a*b", "(-a)*b"),
        ("a^b**c", "a^(b^c)"),
        ("a^-b*c", "(a^(-b))*c"),
        ("a^-b^c", "a^(-(b^c))"),
        ("a^1/2", "(a^1)/2"),
        ("a - -b + +c", "(a - (-b)) + c"),
        ("-P[1]^2", "-((P[1])^2)"),
        ("-a²", "-(a^2)"),
        ("not a < b + c", "not (a < (b + c))"),
        ("not a and b", "(not a) and b"),
        ("a or b and c", "a or (b and c)"),
        ("a or b implies c", "(a or b) implies c"),
        ("a implies b implies c", "a implies (b implies c)"),
        ("a iff b implies c", "a iff (b implies c)"),
        ("a < b <= c != d", "(a < b) and (b <= c) and (c != d)"),
        ("not a < b < c", "not ((a < b) and (b < c))"),
    ],
)
def test_precedence(written, bracketed):
    assert tree(written) == tree(bracketed)


@pytest.mark.parametrize(
    ("term", "value"),
    [("0.1", "1/10"), ("1e-3", "1/1000"), ("2.50E+2", 250), (".5", "1/2"), ("2^3^2", 512), ("-2^2", -4), ("007", 7)],
)
def test_numbers_are_exact(shown, term, value):
    assert shown(f"{term} = x").conclusion.args[0].size.constant == Fraction(value)


@pytest.mark.parametrize("operators", ["+-", "--+", "*/", "//*"])
def test_a_long_chain_is_regrouped_and_keeps_its_value(shown, operators):
    value, text = Fraction(1), "1"
    for n in range(2, 200):
        operator = operators[n % len(operators)]
        value, text = {"+": value + n, "-": value - n, "*": value * n, "/": value / n}[operator], f"{text}{operator}{n}"
    term = shown(f"{text} = x").conclusion.args[0]
    assert (term.size.constant, term.size.height < 20) == (value, True)


def test_each_node_knows_its_text():
    source = "sqrt( 𝑥² − 1) <  (a + b)*c"
    pieces = {source[node.place.start : node.place.end] for node in parse(Text(source)).walk()}
    assert pieces == {source, "sqrt( 𝑥² − 1)", "𝑥² − 1", "𝑥²", "𝑥", "²", "1", "(a + b)*c", "a + b", "a", "b", "c"}


@pytest.mark.parametrize(
    ("keys", "line"),
    [
        ('show = "q > 0"', 4),
        ('# "[[claim]]\nnote = """\nshow = "\n"""\nshow = "q > 0"', 8),
        ('show = """\nx > 0 and\n\n  q > 0"""', 7),
        ('show = """x > 0 and \\\n  \\u0079 > 0 and \\\n  q > 0"""', 6),
        ("show = '''x > 0 and\r\nq > 0'''", 5),
        ('show = "true"\nassume = [\n  "x > 0",  # one\n  "q > 0",\n]', 7),
        ('show = "true"\n[[claim]]\nid = "b"\nshow = "true"\n[claim.corrected]\n"show" = "q > 0"', 9),
    ],
)
def test_an_error_has_its_line_and_its_piece(claim, refusal, keys, line):
    place = refusal(claim, keys).place
    assert (place.line, place.source[place.start : place.end]) == (line, "q")


def trees():
    def branches(below):
        pair, some = st.tuples(below, below), st.lists(below, min_size=2, max_size=3).map(tuple)
        return st.one_of(
            st.builds(Node, st.sampled_from([*"+-*/^=<~", "implies", "iff"]), pair),
            st.builds(Node, st.sampled_from(["neg", "not", "point"]), st.tuples(below)),
            st.builds(Node, st.sampled_from(["and", "or", "point", "set", "index"]), some),
            st.builds(Node, st.just("call"), pair, st.just("dot")),
        )

    leaves = [Node("name", text="x"), Node("name", text="α"), Node("number", text="0.50"), Node("pi"), Node("true")]
    return st.recursive(st.sampled_from(leaves), branches, max_leaves=10)


@settings(max_examples=100, derandomize=True, database=None, deadline=None)
@given(trees())
def test_a_printed_tree_reads_back(node):
    assert tree(unparse(node)) == shape(node)


FILE = """
variables = ["u"]
[model]
ode = { x = "a*x - y", y = "x" }
parameters = ["a", "b"]
assume = "a < 0"
[let]
P = "(0, 0)"
[[claim]]
id = "c"
assume = "u > 0 and b > 1/2"
show = "sink(P) and u ~ 1.50 and subs(a, a = 1, b = 2) > focal(P, 1, series)"
"""


def meaning_after(old, new):
    assert old in FILE
    return meaning(loads(FILE.replace(old, new))[0].statement)


@pytest.mark.parametrize(
    ("old", "new"),
    [
        ("a*x - y", " ( a * x )-y"),
        ('ode = { x = "a*x - y", y = "x" }', "ode.x = 'a*x - y'  # prey\node.y = '''\nx'''"),
        ('["a", "b"]', '["b", "a"]'),
        ('"u > 0 and b > 1/2"', '["u > 0.0", "b > 1/2", "u > 0"]'),
        ("sink(P)", "sink((0, 0))"),
        ("P", "origin"),
        ('id = "c"', 'id = "d"\nexpect = "refuted"\nnote = "new"\nhints = { dulac = "x" }'),
    ],
)
def test_the_hash_ignores_layout(old, new):
    assert meaning_after(old, new) == meaning_after("", "")


def test_the_hash_sees_each_change_of_meaning():
    changes = [
        ("", ""),
        ("a*x - y", "y - a*x"),
        ('x = "a*x - y", y = "x"', 'y = "x", x = "a*x - y"'),
        ('x = "a*x - y", y = "x"', 'y = "a*x - y", x = "x"'),
        ("a < 0", "a <= 0"),
        ("a < 0", "b < 0"),
        ("(0, 0)", "(0, 1e-300)"),
        ("u > 0 and", "u > 0 or"),
        ("1/2", "2/1"),
        ("show", "find"),
        ("sink", "source"),
        ("sink(P)", "not sink(P)"),
        ("1.50", "1.5"),
        ("1.50", "-1.50"),
        ("a = 1, b = 2", "b = 1, a = 2"),
        ("series", "polar"),
        ("sink(P) and u ~ 1.50", "u ~ 1.50 and sink(P)"),
        ('b > 1/2"\nshow = "sink(P) and', 'b > 1/2 and sink(P)"\nshow = "'),
    ]
    assert len({meaning_after(old, new) for old, new in changes}) == len(changes)
