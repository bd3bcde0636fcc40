"""The tree that a term or a formula is read into."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property
from typing import NamedTuple


@dataclass(frozen=True)
class Place:
    """Where a piece of text stands: `source[start:end]` is the piece, within its TOML string."""

    file: str = ""
    line: int = 0
    source: str = ""
    start: int = 0
    end: int = 0


class Type(NamedTuple):
    """What a node stands for.

    kind                        shape
    number formula count word   ()
    sign                        (); a focal value with no normalisation
    point                       (entries,)
    matrix                      (rows, columns)
    set                         that of its elements, or (0,) for `{}`
    """

    kind: str = ""
    shape: tuple[int, ...] = ()


class Size(NamedTuple):
    """What the limits are held against: the tree's height, its nested exponents, its value if plainly rational, its
    degree, and its names and numbers with each `let` put in."""

    height: int = 1
    power: int = 1
    constant: Fraction | None = None
    degree: int = 1
    leaves: int = 1


@dataclass(frozen=True, eq=False)
class Node:
    """One operation. Nodes compare by identity, and every use of a `let` shares one subtree.

    op                      text                args
    number                  the literal         none; `value` is exact
    name                    the variable        none
    word                    a normalisation     none
    pi true false                               none
    let                     the abbreviation    its definition
    neg not                                     one
    + - * / ^                                   two
    = != < <= > >=                              two; a chain is an `and` of its links
    ~                                           term, the signed literal's value, one unit of its last digit
    and or                                      two or more
    implies iff                                 two
    point set                                   the entries
    matrix                                      the rows, each a `point`
    index                                       a point or matrix, then one or two `number`s, counted from 1
    call                    the function        its arguments
    bind                    a variable          the value that `subs` gives it
    """

    op: str
    args: tuple[Node, ...] = ()
    text: str = ""
    value: Fraction = Fraction(0)
    place: Place = Place()
    # Filled in for the nodes of a statement, and no part of its meaning.
    type: Type = Type()
    size: Size = Size()

    def walk(self) -> Iterator[Node]:
        """Each node of the tree once, parents first, left to right."""
        seen: set[Node] = set()
        stack = [self]
        while stack:
            node = stack.pop()
            if node not in seen:
                seen.add(node)
                yield node
                stack.extend(reversed(node.args))

    @cached_property
    def bare(self) -> Node:
        """The node behind any abbreviations."""
        return self.args[0].bare if self.op == "let" else self
