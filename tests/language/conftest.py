import pytest

from verify.language import InputError, loads

HEAD = 'variables = ["x", "y", "z", "h", "k_1", "flux", "α", "ε", "φ", "μ", "θ", "Δ"]\n[[claim]]\nid = "a"\n'


@pytest.fixture(scope="session")
def claim():
    """The claim whose keys, from line 4 on, are given."""
    return lambda keys: loads(HEAD + keys)[0]


@pytest.fixture(scope="session")
def shown(claim):
    return lambda formula: claim(f"show = '''{formula}'''").statement


@pytest.fixture(scope="session")
def refusal():
    def refused(read, *arguments):
        with pytest.raises(InputError) as caught:
            read(*arguments)
        return caught.value

    return refused
