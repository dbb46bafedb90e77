"""The searches that take a cost function."""

import numpy as np

from paintmix.optimize.beam_search import beam_search
from paintmix.optimize.local_search import pattern_search


def test_a_pattern_search_finds_each_minimum_that_is_feasible():
    goals = np.array([[2.0, 0.5], [9.0, 1.0]])
    amounts, costs = pattern_search(
        lambda trials: (np.log(trials / goals[:, None]) ** 2).sum(axis=2),
        np.ones((2, 2)),
        0.5 ** np.arange(8).repeat(2),
        lambda trials: trials.clip(None, 4),
    )
    assert np.allclose(amounts, [[2, 0.5], [4, 1]], rtol=0.02)
    assert costs[0] < 0.001 < costs[1]


def test_a_wider_beam_finds_what_a_greedy_one_misses():
    costs = {"a": 1, "b": 2, "aa": 9, "ab": 8, "ba": 3, "bb": 7}

    def best(width):
        rounds = beam_search(
            "",
            lambda words: [word + letter for word in words for letter in "ab" if len(word) < 2],
            lambda words: [costs[word] for word in words],
            [width] * 5,
        )
        return [beam[0] for beam in rounds]

    assert (best(1), best(2)) == (["a", "ab"], ["a", "ba"])
