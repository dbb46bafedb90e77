"""A search keeps to the limits that it is given, and to one thread of BLAS."""

import os
import subprocess
import sys

import numpy as np
import pytest
from threadpoolctl import threadpool_info, threadpool_limits

from paintmix import find_recipes, keep_batches, mix, plan_painting


def blas_threads():
    (numpys,) = (pool for pool in threadpool_info() if pool["user_api"] == "blas" and "numpy" in pool["filepath"])
    return numpys["num_threads"]


@pytest.mark.parametrize("total", ["30", "25 drops", "7 drops", "2 tsp", "4ml", "300ml"])
@pytest.mark.parametrize("max_paints", [3, "auto"])
def test_a_total_never_takes_a_recipe_past_its_limit_on_parts(total, max_paints):
    for recipe in find_recipes("#7d8f5a", "split-primary", max_parts=9, max_paints=max_paints, total=total):
        assert sum(recipe.parts.values()) <= 9
        assert recipe.color == mix(recipe.parts)


def test_a_total_never_takes_a_mix_that_was_made_past_the_limit():
    parts = {"Titanium White": 4, "Yellow Ochre": 2, "Ivory Black": 1}
    profile = keep_batches([(parts, mix(parts))], "zorn")
    best = find_recipes(mix(parts), profile=profile, max_parts=8, total="40 drops")[0]
    assert (best.made, best.parts) == (True, parts)


@pytest.mark.parametrize(
    "search",
    [
        lambda progress: find_recipes("#7d8f5a", "zorn", progress=progress),
        lambda progress: plan_painting(np.full((4, 4, 3), 90, np.uint8), "zorn", progress=progress),
    ],
)
def test_a_search_uses_one_thread_and_puts_the_hosts_setting_back(search):
    during = set()
    with threadpool_limits(2):
        search(lambda *step: during.add(blas_threads()))
        assert (during, blas_threads()) == ({1}, 2)


def test_searches_that_overlap_leave_the_hosts_setting_as_it_was():
    code = """
import threading, numpy, threadpoolctl
from paintmix.support.threads import one_blas_thread

started, may_end = threading.Event(), threading.Event()
other = threading.Thread(target=one_blas_thread()(lambda: (started.set(), may_end.wait())))
before = threadpoolctl.threadpool_info()
with one_blas_thread():
    other.start()
    started.wait()
may_end.set()
other.join()
assert threadpoolctl.threadpool_info() == before
"""
    assert subprocess.run([sys.executable, "-c", code], env=os.environ | {"OPENBLAS_NUM_THREADS": "2"}).returncode == 0
