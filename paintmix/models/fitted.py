"""Written by `python -m paintmix.calibration.fitting.constants`. Do not edit.

Fitted to measurements by areebairfan08 (MIT), Michal Iwanicki (CC BY 4.0), Geldof et al. 2018 (CC0) and Reichert et al.
2025 (CC BY 4.0). docs/models.md has the sources.
"""

PIGMENT = (
    0.0259,  # floor
    0.75,  # ceiling
    0.5734,  # cyan_at
    0.568,  # violet_at
    -0.0737,  # cyan_r
    0.109,  # cyan_g
    -0.0038,  # cyan_b
    -0.0203,  # violet_r
    0.0333,  # violet_g
    0.0477,  # violet_b
    0.2114,  # scatter
    -0.2999,  # by_light
    0.2203,  # by_chroma
    0.0,  # by_red
    0.0,  # by_green
    -0.9317,  # by_primary
    1.0,  # bend
)

#: Mean and 90th-percentile CIEDE2000 without a profile, averaged over those sets, each scored by a fit to the others.
ERRORS = {"gslc-rgb": (16.1, 24.5), "gslc-xyz": (16.8, 27.9), "pigment": (11.4, 22.0)}
