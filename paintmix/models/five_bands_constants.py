"""The constants of the five-band model, as a version 1 profile holds them."""

from collections import namedtuple

#: The constants that all paints share, and the open range of each.
RANGES = {
    "floor": (0.0, 0.5),  # reflectance of sRGB 0: light that the surface returns whatever the paint
    "ceiling": (0.5, 1.0),  # reflectance of sRGB 255
    "cyan_at": (0.0, 1.0),  # green's share of the cyan band
    "violet_at": (0.0, 1.0),  # red's share of the violet band
    **dict.fromkeys(("cyan_r", "cyan_g", "cyan_b", "violet_r", "violet_g", "violet_b"), (-10.0, 10.0)),  # excess → RGB
    "scatter": (-5.0, 5.0),  # S is proportional to a band's reflectance to this power
    **dict.fromkeys(("by_light", "by_chroma", "by_red", "by_green"), (-10.0, 10.0)),  # log S from the colour
    "by_primary": (-10.0, 10.0),  # the same near a screen's pure red, green or blue, where no real paint lies
    "bend": (0.3, 3.0),  # the power on K/S, which shapes how a tint fades; 1 in Kubelka and Munk's theory
}
Constants = namedtuple(
    "Constants",
    "floor ceiling cyan_at violet_at cyan_r cyan_g cyan_b violet_r violet_g violet_b "
    "scatter by_light by_chroma by_red by_green by_primary bend",
)
