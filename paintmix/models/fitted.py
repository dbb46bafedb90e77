"""Written by `python -m paintmix.calibration.fitting.constants`. Do not edit.

Fitted to measurements by areebairfan08 (MIT), Michal Iwanicki (CC BY 4.0), Geldof et al. 2018 (CC0) and Reichert et al.
2025 (CC BY 4.0). docs/models.md has the sources.
"""

PIGMENT = (
    0.0297,  # floor
    0.9506,  # ceiling
    0.5417,  # cyan_at
    0.5539,  # violet_at
    -0.1133,  # cyan_r
    0.0522,  # cyan_g
    -0.0231,  # cyan_b
    -0.0194,  # violet_r
    0.0351,  # violet_g
    0.0566,  # violet_b
    0.225,  # scatter
    -0.1679,  # by_light
    0.2243,  # by_chroma
    0.0,  # by_red
    0.0,  # by_green
    -0.9615,  # by_primary
    1.0,  # bend
)

#: Mean and 90th-percentile CIEDE2000 without a profile, averaged over those sets, each scored by a fit to the others.
ERRORS = {"gslc-rgb": (16.1, 24.5), "gslc-xyz": (16.8, 27.9), "pigment": (11.4, 21.9)}
