"""A pytest plugin for a Python that colour-science does not allow: a test skips at the point where it needs it."""

from importlib.util import find_spec

import pytest

IS_MISSING = find_spec("colour") is None


def _skip(*_):
    pytest.skip("colour-science is not installed; it may not allow this Python yet")


class _Missing:
    def __getattr__(self, name):
        if name.startswith("_"):  # pytest looks for such names on everything in a test module
            raise AttributeError(name)
        _skip()


if IS_MISSING:
    colour = _Missing()
else:
    import colour  # noqa: F401


@pytest.fixture(autouse=True, scope="session")
def _skip_where_paintmix_needs_colour_science():
    with pytest.MonkeyPatch.context() as patch:
        if IS_MISSING:
            patch.setattr("paintmix.calibration.colour_library._missing", _skip)
        yield
