import numpy as np
import pytest

from helpers.handouts.prerequisites import as_one_cell, needed

SCALED = "def scaled(x):\n    return factor * x"


@pytest.mark.parametrize(
    ("earlier", "later", "kept"),
    [
        (["a = 1", "b = 2", "print(a)"], "a", ["a = 1"]),
        (["a = 1", "a = 2"], "a", ["a = 2"]),
        (["a = 1", "a += 1"], "a", ["a = 1", "a += 1"]),
        (["a = 1"], "a = 2\nprint(a)", []),
        (["x = 1", "a = [x for x in 'ab']"], "a", ["a = [x for x in 'ab']"]),
        (["x = 1", "a = [x for _ in 'ab']"], "a", ["x = 1", "a = [x for _ in 'ab']"]),
        (["a = {}", "a['b'] = 1", "a.update(c=2)"], "a", ["a = {}", "a['b'] = 1", "a.update(c=2)"]),
        (["fit = 1", "fit.plot()"], "fit", ["fit = 1"]),
        (["x = 1", SCALED, "factor = 2"], "scaled(3)", [SCALED, "factor = 2"]),
        (
            [SCALED, "ways = [scaled]", "factor = 2"],
            "ways[0](3)",
            [SCALED, "ways = [scaled]", "factor = 2"],
        ),
        (["factor = 2"], f"{SCALED}\nscaled(3)", ["factor = 2"]),
        (["@cache\ndef f(): ..."], "f()", ["@cache\ndef f(): ..."]),
    ],
)
def test_only_what_is_needed_is_kept(earlier, later, kept):
    assert needed(earlier, [later]) == kept


def test_a_name_can_be_asked_for_with_what_it_calls():
    assert needed(["factor = 2", SCALED, "b = 1"], [], ["scaled"]) == ["factor = 2", SCALED]


def random_statement(rng):
    a, b, c = rng.choice(list("abcdef"), 3)
    return rng.choice(
        [
            f"{a} = [{rng.integers(100)}]",
            f"{a} = [{b}[0] + 2 * {c}[-1]]",
            f"{a}[0] += {b}[-1]",
            f"{a}.append({b}[0])",
            f"for each in range(2):\n    {a} = [{a}[0] + {b}[-1]]",
            f"def read():\n    return {b}[-1]",
            f"{a} = [read()]",
        ]
    )


@pytest.mark.parametrize("seed", range(50))
def test_what_is_kept_of_a_random_program_gives_the_same_result(seed):
    rng = np.random.default_rng(seed)
    start = [f"{name} = [1]" for name in "abcdef"] + ["def read():\n    return 0"]
    program = start + [str(random_statement(rng)) for _ in range(20)]
    last = "result = (a, read())"
    whole, part = {}, {}
    exec("\n".join([*program, last]), whole)
    exec(f"{as_one_cell(needed(program, [last]))}\n{last}", part)
    assert part["result"] == whole["result"]
