import runpy

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from paintmix import gslc, mix, predict_mix

PAPER = [
    ((35, 62, 153), (254, 195, 57), (115.86, 117.04, 89.99), (153.27, 114.61, 115.32)),
    ((183, 44, 38), (255, 255, 255), (213.92, 121.81, 106.80), (228.95, 133.56, 104.62)),
    ((128, 128, 128), (128, 128, 128), (151.17, 139.52, 124.93), (129.24, 133.96, 122.96)),
    ((255, 255, 255), (255, 255, 255), (255, 255, 248.88), (255, 255, 245.46)),
    ((0, 0, 255), (255, 255, 0), (0, 0, 0), (200.70, 117.50, 161.87)),
    ((0, 0, 0), (255, 255, 255), (0, 0, 0), (0, 0, 0)),
]
colors = st.tuples(*[st.integers(0, 255)] * 3)


@pytest.mark.parametrize(("c1", "c2", "rgb", "xyz"), PAPER)
def test_the_papers_values(c1, c2, rgb, xyz):
    assert gslc.mix_rgb(c1, c2) == pytest.approx(rgb, abs=0.006)
    assert gslc.mix_xyz(c1, c2) == pytest.approx(xyz, abs=0.006)
    assert predict_mix(c1, c2) == pytest.approx(rgb, abs=0.505)
    assert predict_mix(c1, c2, model="gslc-xyz") == pytest.approx(xyz, abs=0.505)
    assert predict_mix(np.array(c1, float), c2, model="gslc-xyz") == pytest.approx(xyz, abs=0.006)


@given(st.lists(st.tuples(colors, st.integers(1, 50)), min_size=2, max_size=5))
def test_ratios_follow_the_stated_extension(terms):
    paints, parts = (np.array(column, float) for column in zip(*terms, strict=True))
    weights = parts / parts.sum()
    mean = np.prod(paints ** weights[:, None], axis=0)
    expected = mean + min(1, 2 * (1 - weights @ weights)) * (np.array(gslc.THETA_RGB) @ mean - mean)
    assert mix(paints, parts.tolist(), scale=255) == pytest.approx(expected.clip(0, 255), abs=1e-8)


def test_the_file_stands_alone_and_holds_the_published_data():
    alone = runpy.run_path(gslc.__file__)
    assert alone["mix_rgb"](*PAPER[0][:2]) == pytest.approx(PAPER[0][2], abs=0.006)
    assert (alone["THETA_RGB"][0], alone["SIGMA_XYZ"][2]) == ((0.812, 0.292, 0.077), (0.096, 0.105, 0.042))
