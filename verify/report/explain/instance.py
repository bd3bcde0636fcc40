"""A counterexample or a witness, worked through: values, assumptions, and the conclusion link by link."""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import suppress

from verify.algebra import matrix
from verify.algebra.formula import NULL, Formula
from verify.algebra.polynomial import Poly
from verify.algebra.real import Root
from verify.algebra.scalar import support
from verify.dynamics import Context, Unsupported
from verify.dynamics.calculus import coordinates, linear_part
from verify.dynamics.equilibria import at_rest
from verify.dynamics.reading import conjuncts
from verify.dynamics.values import Tally, Term
from verify.kernel.witness import shown
from verify.language import Node
from verify.report.explain.naming import apply, call, name, number, shaped
from verify.report.explain.site import Site
from verify.report.explain.statement import abbreviations
from verify.report.typeset.prose import Step, listed, say

_COUNTED = 12
_VALUED = ("number", "point", "matrix")


def values_of(site: Site) -> Step:
    naming, exact, algebraic = site.naming, [], []
    for variable, value in site.values.items():
        exact.append(apply("~" if isinstance(value, Root) else "=", name(variable), naming.real(value)))
        if isinstance(data := shown(value, variable), dict):
            low, high = map(number, data["interval"])
            poly = naming.poly(Poly.parse(data["polynomial"]))
            algebraic.append(
                say("Exactly, ", name(variable), " is the root of ", poly, " between ", low, " and ", high, ".")
            )
    if not exact:
        return say("There is no variable to choose.")
    return say("Take ", *listed(exact), ".").because([*algebraic, *naming.legend()])


def worked(site: Site) -> Iterator[Step]:
    statement, context, naming = site.statement, site.reading.context, site.naming
    yield values_of(site)
    free = support(site.reading.decisive.lower.variables).difference(site.values)
    if lacking := [variable for variable in statement.variables if variable in free]:
        yield say("The kernel shows that suitable values of ", *listed(map(name, lacking)), " exist.")
        return
    if statement.model:
        naming.idle = frozenset(statement.model.state)
        _, field = site.field(context)
        rates = (name(f"{variable}'") for variable in statement.model.state)
        equations = [apply("=", rate, naming.scalar(side)) for rate, side in zip(rates, field.entries, strict=True)]
        yield say("The model becomes").showing(equations).because(naming.legend())
    plain = {let for root in (*statement.assumptions, statement.conclusion) for let in _unbound(root)}
    lets = [let for let in abbreviations(list(plain)) if let in plain]
    if values := [
        value for let in sorted(lets, key=lambda n: (n.size.height, n.text)) for value in _value(site, context, let)
    ]:
        yield say("The abbreviations take the values").showing(values).because(naming.legend())
    if statement.assumptions:
        links = [
            link for node in conjuncts(statement.assumptions) for link in _reasons(site, context, node, True, True)
        ]
        # What the values above show at a glance needs no step.
        yield say("The assumptions hold.").because(k for k in links if k.displays or k.reasons)
    wanted = statement.mode == "find"
    yield say(f"The conclusion {'holds' if wanted else 'fails'}.").because(
        [*_reasons(site, context, statement.conclusion, wanted), *site.offers.steps(naming), *naming.legend()]
    )


def _unbound(root: Node) -> set[Node]:
    """The `let`s that stand outside all binders, where they have the values of the point."""
    seen, stack = set[Node](), [root]
    while stack:
        if (node := stack.pop()) not in seen:
            seen.add(node)
            if node.op != "call" or node.text in ("sqrt", "root", "abs"):
                stack += node.args
            elif node.text not in ("subs", "diff", "lie") and not any(arg.op == "name" for arg in node.args[2:]):
                stack += [arg for arg in node.args[:1] if arg.type.kind in ("point", "matrix") and len(node.args) < 3]
    return {node for node in seen if node.op == "let"}


def _value(site: Site, context: Context, node: Node) -> list[Node]:
    with suppress(Unsupported):
        if node.type.kind in _VALUED and site.has_value(term := context.term(node)):
            return [site.equated(node, term, *node.type.shape[1:])]
    return []


def _inside(context: Context, subs: Node) -> Context:
    return context.binding({bind.text: context.term(bind.args[0]) for bind in subs.args[1:]})


def _reasons(site: Site, context: Context, node: Node, value: bool, brief: bool = False) -> Iterator[Step]:
    """Why the formula has this truth value at the point."""
    node, truth = node.bare, context.truth(node)
    if not site.holds(truth.defined.upper):
        yield _undefined(site, context, node)
    elif node.op == "not":
        yield from _reasons(site, context, node.args[0], not value, brief)
    elif node.op in ("and", "or", "implies", "iff"):
        for position, arg in enumerate(node.args):
            bounds = context.truth(arg).value
            own = True if site.holds(bounds.lower) else None if site.holds(bounds.upper) else False
            helps = None if own is None else own != ((node.op, position) == ("implies", 0))
            if own is not None and (node.op == "iff" or helps == value):
                yield from _reasons(site, context, arg, own, brief)
                if node.op != "iff" and value != (node.op == "and"):
                    return
    elif node.op == "call" and node.text == "subs":
        inner = _reasons(site, _inside(context, node), node.args[0], value, brief)
        yield say("With ", *listed(node.args[1:]), ":").because(inner)
    else:
        sides = [side for arg in node.args[:2] if node.op != "call" for side in _side(site, context, arg, brief)]
        told = say(node, f" is {str(value).lower()}", ", as" if sides else ".").showing(sides)
        has_site = node.op == "call" and node.args and node.args[0].type.kind == "point"
        yield told.because(_linearised(site, context, node.args[0]) if has_site else _listing(site, context, node))


def _side(site: Site, context: Context, node: Node, brief: bool) -> list[Node]:
    if node.size.constant is not None or (brief and node.op in ("name", "let")):
        return []
    if node.bare.op == "set":
        return [value for entry in node.bare.args for value in _side(site, context, entry, True)]
    tally = context.evaluate(node) if node.type.kind == "count" else None
    if not isinstance(tally, Tally) or tally.offset.scalar:
        return _value(site, context, node)
    least = next((k for k in range(_COUNTED) if not site.holds(tally.at_least(k + 1).lower)), _COUNTED)
    return [apply(">=" if site.holds(tally.at_least(least + 1).upper) else "=", node, number(least))]


def _listing(site: Site, context: Context, comparison: Node) -> Iterator[Step]:
    """The members of the sets that are compared or counted."""
    for arg in (arg.bare for arg in comparison.args):
        node = arg.args[0].bare if arg.op == "call" and arg.text == "count" else arg
        if node.op == "call" and node.text == "equilibria":
            if found := [shaped([site.naming.real(x), site.naming.real(y)]) for x, y, _ in site.equilibria(context)]:
                yield say("In the whole plane the equilibria are ", *listed(found), ", with decimals rounded.")
        elif node.op == "call" and node.text == "roots":
            variable = node.args[1].text
            term, moving = context.freeing([variable]).term(node.args[0]), context.fresh(variable)
            site.naming.idle |= {variable}
            yield say("The equation is ", apply("=", site.naming.scalar(term.scalar), number(0)), ".")
            if (poly := term.scalar.numerator).degree(moving) and poly.degrees.keys() <= {moving, *site.values}:
                roots = [site.naming.real(root) for root in site.point.roots(poly, moving)]
                yield say("Its real roots, with decimals rounded, are ", apply("set", *roots), ".")


def _linearised(site: Site, context: Context, place: Node) -> Iterator[Step]:
    point = context.term(place)
    if not site.has_value(point):
        return
    if not site.holds(at_rest(context, point)):
        field = context.binding(coordinates(context.model.state, point)).term(context.model.field)
        if site.has_value(field):
            yield say("The point is no equilibrium:").showing([site.equated(call("field", place), field)])
        else:
            yield say("The field is undefined at the point.")
    elif site.has_value(linear := linear_part(context, point)) and (point, linear) not in site.naming.told:
        site.naming.told.add((point, linear))
        rows = linear.matrix(size := len(point.entries))
        trace, det = matrix.trace(rows), matrix.determinant(rows)
        facts = [(name("J"), linear.entries, size), (call("trace", name("J")), (trace,), 0)]
        facts.append((call("det", name("J")), (det,), 0))
        if size == 2:
            square = apply("-", apply("^", facts[1][0], number(2)), apply("*", number(4), facts[2][0]))
            facts.append((square, (trace * trace - det * 4,), 0))
        displays = [site.equated(left, Term(entries), columns) for left, entries, columns in facts]
        yield say("The point is an equilibrium, with the Jacobian").showing(displays)
        if size == 2 and site.holds(trace.has(NULL)):
            yield from _first_coefficient(site, context, place)


def _first_coefficient(site: Site, context: Context, place: Node) -> Iterator[Step]:
    node = Node("call", (place, Node("word", text="kuznetsov")), "lyapunov")
    with suppress(Unsupported):
        if site.has_value(term := context.term(node)):
            yield say("Its first Lyapunov coefficient is").showing([site.equated(node, term)])


def _undefined(site: Site, context: Context, node: Node) -> Step:
    node = node.bare
    is_subs = node.op == "call" and node.text == "subs"
    inner = _inside(context, node) if is_subs else context
    for arg in node.args[:1] if is_subs else node.args:
        if arg.type.kind not in ("word", ""):
            defined = inner.evaluate(arg).defined
            if not site.holds(defined if isinstance(defined, Formula) else defined.upper):
                return _undefined(site, inner, arg)
    culprits = node.args[1:] if node.op == "/" else node.args[:1] if node.op == "^" or node.text == "sqrt" else ()
    values = [value for culprit in culprits for value in _value(site, context, culprit)]
    return say(node, " is undefined, which counts as a failure", ", as" if values else ".").showing(values)
