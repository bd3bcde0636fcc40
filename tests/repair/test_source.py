import pytest

from verify.language import InputError
from verify.repair import repairs
from verify.repair.display import marked
from verify.repair.source import Source
from verify.repair.trees import read

PAPER = """
[models.decay]
ode = { x = "-rate*x" }
parameters = ["k"]
assume = "k > 0"

[let]
rate = "2*k"
half = "-k/3"
slope = "2*half"
"""


def source(tmp_path, text):
    (tmp_path / "claim.toml").write_text(text, "utf-8")
    return Source(tmp_path / "claim.toml", "it")


def test_a_slip_deep_in_the_definitions_of_the_paper(tmp_path):
    (tmp_path / "paper.toml").write_text(PAPER)
    # The file's own `half` is not the one that the paper's `slope` means.
    source(tmp_path, 'model = "decay"\nlet.half = "7"\n[[claim]]\nid = "it"\nshow = "diff(lie(x), x) = slope"')
    best = next(repairs(tmp_path / "claim.toml", "it"))
    assert best.shown == ("let half: -k[-/3-]",)
    assert best.corrected == {"show": "diff(lie(x), x) = 2*-k"}


def test_a_let_that_the_file_assumes_is_replaced_by_name(tmp_path):
    text = 'variables = ["a", "x"]\nassume = "x = α"\nlet."α" = "a - 1"\n[[claim]]\nid = "it"\nshow = "x > a"'
    claim = source(tmp_path, text)
    (definition,) = claim.lets
    corrected = claim.corrected({definition: read("a + 1")})
    assert corrected == {"let": {"α": "a + 1"}}
    assert claim.restated(corrected).assumptions[0].args[1].bare.op == "+"


def test_the_model_is_never_changed(tmp_path):
    text = 'let.r = "k"\n[model]\node.x = "r*x"\nparameters = ["k"]\n[[claim]]\nid = "it"\nshow = "sink(0)"'
    with pytest.raises(InputError, match="may not change the model"):
        source(tmp_path, text).restated({"let": {"r": "-1"}})


def test_an_unknown_claim(tmp_path):
    with pytest.raises(InputError, match="unknown claim"):
        source(tmp_path, '[[claim]]\nid = "other"\nshow = "1 = 2"')


@pytest.mark.parametrize(
    ("before", "after", "shown"),
    [
        ("a + 2*b", "a + 3*b", "a + [-2-]{+3+}*b"),
        ("a*b", "a*b*c", "a*b{+*c+}"),
        ("a + b", "a - b", "a [- + -]{+ - +} b"),
        ("a + " * 30 + "b", "a + " * 30 + "c", "..." + " a +" * 9 + " [-b-]{+c+}"),
    ],
)
def test_marks(before, after, shown):
    assert marked(before, after) == shown
