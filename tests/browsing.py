"""Using a page in headless Chromium, as on a phone: with fingers, whose touches the browser itself interprets."""

import io
import time
from pathlib import Path

import numpy as np
from PIL import Image

PHONE = (390, 844)
PHONE_ON_ITS_SIDE = (844, 390)
DESKTOP = (1200, 800)


class Screen:
    """A file that is open in the browser. `page` is Playwright's, and `errors` gathers its script's."""

    def __init__(self, browser, size, **options):
        is_phone = size != DESKTOP
        viewport = {"width": size[0], "height": size[1]}
        self.size = size
        self.page = browser.new_page(viewport=viewport, is_mobile=is_phone, has_touch=is_phone, **options)
        self.page.set_default_timeout(60_000)
        self.errors = []
        self.page.on("pageerror", lambda error: self.errors.append(str(error)))
        self.devtools = self.page.context.new_cdp_session(self.page)
        self._clock = time.time()

    def open(self, path):
        self.page.goto(Path(path).resolve().as_uri())
        return self

    def box(self, selector):
        """The left, top, right and bottom of the first thing that matches and is shown."""
        box = self.page.locator(selector).locator("visible=true").first.bounding_box()
        return np.array([box["x"], box["y"], box["x"] + box["width"], box["y"] + box["height"]])

    def point(self, selector, x=0.5, y=0.5):
        """The point at these shares of a thing's width and height."""
        box = self.box(selector)
        return box[:2] + (box[2:] - box[:2]) * [x, y]

    def shows_whole(self, selector):
        box = self.box(selector)
        return bool((box[:2] >= -1).all() and (box[2:] <= np.add(self.size, 1)).all())

    def pixels(self):
        return np.asarray(Image.open(io.BytesIO(self.page.screenshot())).convert("RGB"), int)

    def colors_at(self, *points):
        pixels = self.pixels()
        return [pixels[int(y), int(x)] for x, y in points]

    def tap(self, point, times=1):
        for _ in range(times):
            self._touch("touchStart", [point])
            self._touch("touchEnd", [])
        self._clock += 1

    def drag(self, *fingers, steps=4):
        """Move some fingers together. Each is its start and its end. They rest before they lift, so nothing coasts."""
        starts, ends = np.array(fingers, float).transpose(1, 0, 2)
        self._touch("touchStart", starts)
        for share in np.linspace(0, 1, steps + 1)[1:]:
            self._touch("touchMove", starts + share * (ends - starts))
        self._clock += 1
        self._touch("touchEnd", [])
        self.settle()

    def pinch(self, point, factor):
        reach = np.array([20, 0])
        self.drag((point - reach, point - factor * reach), (point + reach, point + factor * reach))

    def settle(self):
        self.page.evaluate("new Promise((done) => requestAnimationFrame(() => requestAnimationFrame(done)))")

    def _touch(self, kind, points):
        """Touches carry their own times, so a busy machine does not make two taps of a double tap."""
        self._clock += 0.05
        touches = [{"x": float(x), "y": float(y), "id": i} for i, (x, y) in enumerate(points)]
        self.devtools.send("Input.dispatchTouchEvent", {"type": kind, "touchPoints": touches, "timestamp": self._clock})
