"""colour-science, used without its side effects on the host program, and whatever scale the host has set in it."""

from __future__ import annotations

import contextlib
import sys
import threading
import warnings
from collections.abc import Iterator, Sequence
from types import ModuleType

import numpy as np

from paintmix.color.colorimetry import Array
from paintmix.errors import PaintmixError, missing_extra

# The library's scale, and the warning filters that its import changes, belong to the whole process.
_ONE_AT_A_TIME = threading.RLock()


@contextlib.contextmanager
def colour_science(job: str) -> Iterator[ModuleType]:
    """The library, on its reference scale. Its import takes a second, and would switch NumPy's print options.

    If it is not installed, the error says that `job` needs it.
    """
    with _ONE_AT_A_TIME:
        is_loaded = "colour" in sys.modules
        with np.printoptions(), contextlib.nullcontext() if is_loaded else warnings.catch_warnings(action="ignore"):
            try:
                import colour
            except ImportError:
                raise _missing(job) from None
        with colour.domain_range_scale("reference"):
            yield colour


def _missing(job: str) -> PaintmixError:
    return PaintmixError(
        "colour-science is not installed. If it does not allow Python "
        f"{sys.version_info.major}.{sys.version_info.minor} yet, use an older Python, or give the colours as hex. "
        f"{missing_extra(job, 'instruments')}"
    )


def spectral_weights(wavelengths: Sequence[float]) -> Array:
    """The matrix from reflectance at these wavelengths to linear sRGB, under D65 with the 2° observer.

    Reflectance is interpolated linearly between the wavelengths, and held level beyond them.
    """
    fine = np.arange(380, 781)
    bands = np.array([np.interp(fine, wavelengths, band) for band in np.eye(len(wavelengths))])
    with colour_science("Reading reflectance") as colour:
        light = colour.SDS_ILLUMINANTS["D65"]
        eye = colour.MSDS_CMFS["CIE 1931 2 Degree Standard Observer"]
        seen = np.interp(fine, light.wavelengths, light.values)[:, None] * eye.values[np.isin(eye.wavelengths, fine)]
        return np.array(colour.XYZ_to_sRGB(bands @ seen / seen[:, 1].sum(), apply_cctf_encoding=False)).T
