from fractions import Fraction

import pytest
from hypothesis import given
from hypothesis import strategies as st

from qas_core.errors import Refusal
from qas_core.expressions import evaluate, evaluate_params

PARAMS = {"p": 0.25, "mu": 2.0, "2x": 7.0, "μ": 3.0, "e": 10.0}


@pytest.mark.parametrize(
    ("text", "value"),
    [
        ("2", 2),
        (".5", 0.5),
        ("5.", 5),
        ("1E-3", 0.001),
        ("1 - p", 0.75),
        ("2*MU", 4),
        ("8/4/2", 1),
        ("8-4-2", 2),
        ("2+3*4", 14),
        ("-(1 - 3) * -mu", -4),
        ("2x", 7),
        ("2 × µ − 1", 5),
        ("1e1-e", 0),
        ("1 - 0.9 - 0.1", 0),
        ("1 - 0.7 - 0.3", 0),
        ("1 - 0.99999 - 0.00001", 0),
        ("0e999", 0),
        ("(" * 100 + "1" + ")" * 100, 1),
    ],
)
def test_values(text, value):
    assert evaluate(text, PARAMS) == value


def test_a_small_difference_is_not_taken_for_zero():
    assert evaluate("1 - 0.999999999999", {}) == pytest.approx(1e-12, rel=1e-3)


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("1/0", "divides by zero"),
        ("1/(p - 0.25)", "divides by zero"),
        ("1e999", "too large"),
        ("1e70*1e70", "too large"),
        ("1e-999", "too small"),
        ("0,5", "'0.5'"),
        ("1,000", "thousands"),
        ("2mu", "'2*mu'"),
        ("muu", "Did you mean 'mu'"),
        ("nan", "no param"),
        ("2 3", "out of place"),
        ("2**3", "no powers"),
        ("(1", "ends too soon"),
        ("", "missing"),
        ("abs(1)", "no functions"),
        ("(" * 5000 + "1" + ")" * 5000, "nested"),
        ("-" * 5000 + "1", "nested"),
        ("1+" * 5000 + "1", "operations"),
    ],
    ids=lambda text: text[:20],
)
def test_refusals(text, words):
    with pytest.raises(Refusal) as caught:
        evaluate(text, PARAMS)
    assert words in str(caught.value)
    assert len(str(caught.value)) < 200


def _combined(parts):
    (left, a), sign, (right, b) = parts
    return f"({left}{sign}{right})", {"+": a + b, "*": a * b, "/": a / b}[sign]


@given(
    st.recursive(
        st.integers(1, 99).map(lambda n: (str(n), Fraction(n))),
        lambda inner: st.tuples(inner, st.sampled_from("+*/"), inner).map(_combined),
        max_leaves=12,
    )
)
def test_arithmetic_agrees_with_fractions(pair):
    assert evaluate(pair[0], {}) == pytest.approx(float(pair[1]), rel=1e-13)


def test_params_come_in_any_order_and_any_depth():
    texts = {f"p{n}": f"p{n + 1} + 1" for n in range(3000)} | {"P3000": "0"}
    assert evaluate_params(texts)["p0"] == 3000


def test_a_circle_of_params_is_named_once():
    with pytest.raises(Refusal) as caught:
        evaluate_params({"a": "b", "b": "2*c", "c": "a", "d": "a + 1"})
    assert [problem.message for problem in caught.value.problems if "a -> b -> c -> a" in problem.message]
    assert len(caught.value.problems) == 1
