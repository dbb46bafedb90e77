// Zooming and panning inside the picture, by touch, mouse and keyboard.
// A point is in the window's pixels. A place is in shares of the picture's width and height.
"use strict";
const MOST_ZOOM = 12;
/** At this zoom, a phone shows the outline's smallest numbers at about the size of its text. */
const READING_ZOOM = 3.5;
const ZOOM_STEP = 1.6;
/** The wheel's travel that doubles the zoom, in pixels. A pinch on a trackpad reports far less travel. */
const WHEEL_TRAVEL = 240;
const TRACKPAD_TRAVEL = 70;
const WHEEL_LINE = 30;
/** A pointer that strays by more pixels than this is dragging. */
const TAP_SLOP = 8;
const DOUBLE_TAP_SLOP = 24;
const DOUBLE_TAP_MILLISECONDS = 320;
/** In pixels: how far an arrow key moves the cursor, without and with Shift, and how near it comes to the frame. */
const CURSOR_STEP = 6;
const CURSOR_LEAP = 42;
const CURSOR_MARGIN = 24;
const ARROWS = { ArrowLeft: [-1, 0], ArrowRight: [1, 0], ArrowUp: [0, -1], ArrowDown: [0, 1] };

const clamp = (value, least, most) => Math.max(least, Math.min(most, value));
const distance = (one, other) => Math.hypot(one.x - other.x, one.y - other.y);
const pointOf = (event) => ({ x: event.clientX, y: event.clientY });
const middleOf = (box) => ({ x: box.left + box.width / 2, y: box.top + box.height / 2 });
const isOnPicture = (place) => place.x >= 0 && place.x <= 1 && place.y >= 0 && place.y <= 1;

/** If the browser has enlarged the whole page, gestures are left to it, or there might be no way back. */
const isPageEnlarged = () => visualViewport.scale > 1.01;

function putAt(mark, place) {
  mark.style.left = `${100 * place.x}%`;
  mark.style.top = `${100 * place.y}%`;
}

/** The part of the picture that is in its frame. All the views share it. */
class Viewport {
  zoom = 1;
  centre = { x: 0.5, y: 0.5 };

  constructor(views) {
    this.views = views;
  }

  /** Show the same part in another view's sheet. */
  follow(sheet) {
    this.sheet = sheet;
    this.draw();
  }

  frameBox() {
    return this.sheet.parentElement.getBoundingClientRect();
  }

  placeAt(point) {
    const box = this.sheet.getBoundingClientRect();
    return { x: (point.x - box.left) / box.width, y: (point.y - box.top) / box.height };
  }

  pointAt(place) {
    const box = this.sheet.getBoundingClientRect();
    return { x: box.left + place.x * box.width, y: box.top + place.y * box.height };
  }

  /** The nearest point that is at least a margin inside the frame. */
  framed(point, margin = 0) {
    const box = this.frameBox();
    return {
      x: clamp(point.x, box.left + margin, box.right - margin),
      y: clamp(point.y, box.top + margin, box.bottom - margin),
    };
  }

  shows(place) {
    const point = this.pointAt(place);
    return distance(point, this.framed(point)) === 0;
  }

  /** Set the zoom, and bring a place to a point, or as near as the picture's edges allow. */
  move(zoom, place, point) {
    this.zoom = zoom < 1.01 ? 1 : Math.min(zoom, MOST_ZOOM);
    const box = this.resized();
    const middle = middleOf(this.frameBox());
    this.centre = { x: place.x - (point.x - middle.x) / box.width, y: place.y - (point.y - middle.y) / box.height };
    this.draw();
  }

  zoomAbout(point, zoom) {
    this.move(zoom, this.placeAt(point), point);
  }

  showWhole() {
    this.zoom = 1;
    this.draw();
  }

  /** The sheet is laid out at its full size, not scaled, so that the outline stays sharp and the marks stay small. */
  resized() {
    this.sheet.style.width = `calc(${this.zoom} * var(--fit))`;
    return this.sheet.getBoundingClientRect();
  }

  draw() {
    const box = this.resized();
    const frame = this.frameBox();
    const kept = (share, shown) => (shown < 1 ? clamp(share, shown / 2, 1 - shown / 2) : 0.5);
    this.centre = { x: kept(this.centre.x, frame.width / box.width), y: kept(this.centre.y, frame.height / box.height) };
    this.sheet.style.transform = `translate(${-100 * this.centre.x}%, ${-100 * this.centre.y}%)`;
    this.views.dataset.gestures = isPageEnlarged() ? "browser" : this.zoom > 1 ? "all" : "pinch";
  }
}

/** The keyboard's place in the picture. Keys and buttons zoom about it. */
class Cursor {
  mark = Object.assign(document.createElement("div"), { className: "cursor" });

  constructor(viewport) {
    this.viewport = viewport;
    this.moveTo(viewport.centre);
  }

  moveTo(place) {
    this.place = { x: clamp(place.x, 0, 1), y: clamp(place.y, 0, 1) };
    putAt(this.mark, this.place);
  }

  /** Its point, after coming back to the middle of the frame if a drag had left it outside. */
  point() {
    if (!this.viewport.shows(this.place)) this.moveTo(this.viewport.centre);
    return this.viewport.pointAt(this.place);
  }

  /** Move by some pixels, and pan the picture to keep up. */
  step(right, down) {
    const { viewport } = this;
    const from = this.point();
    const to = { x: from.x + right, y: from.y + down };
    this.moveTo(viewport.placeAt(to));
    viewport.move(viewport.zoom, this.place, viewport.framed(to, CURSOR_MARGIN));
  }

  zoomBy(factor) {
    this.viewport.zoomAbout(this.point(), this.viewport.zoom * factor);
  }
}

/** One pointer drags and two pinch. A tap calls `choose` with its place, and a double tap zooms in or out. */
function listenToPointers(frame, viewport, choose) {
  const points = new Map();
  let grip = null;
  let press = null;
  let lastTap = null;

  function hand() {
    const [one, other = one] = points.values();
    return { x: (one.x + other.x) / 2, y: (one.y + other.y) / 2, spread: distance(one, other) || 1 };
  }

  function takeGrip() {
    grip = points.size ? { place: viewport.placeAt(hand()), spread: hand().spread, zoom: viewport.zoom } : null;
  }

  function tap(point, time) {
    const isSecond = lastTap && time - lastTap.time < DOUBLE_TAP_MILLISECONDS && distance(point, lastTap) < DOUBLE_TAP_SLOP;
    lastTap = isSecond ? null : { ...point, time };
    if (isSecond) viewport.zoomAbout(point, viewport.zoom > 1 ? 1 : READING_ZOOM);
    else if (isOnPicture(viewport.placeAt(point))) choose(viewport.placeAt(point));
  }

  function release(event) {
    if (!points.delete(event.pointerId)) return;
    if (press && event.type === "pointerup") tap(press, event.timeStamp);
    press = null;
    takeGrip();
  }

  frame.addEventListener("pointerdown", (event) => {
    if (event.button !== 0) return;
    if (event.isPrimary) points.clear();
    frame.setPointerCapture(event.pointerId);
    points.set(event.pointerId, pointOf(event));
    press = points.size === 1 ? pointOf(event) : null;
    takeGrip();
  });
  frame.addEventListener("pointermove", (event) => {
    if (!points.has(event.pointerId)) return;
    points.set(event.pointerId, pointOf(event));
    if (press && distance(press, pointOf(event)) <= TAP_SLOP) return;
    press = null;
    if (!isPageEnlarged()) viewport.move((grip.zoom * hand().spread) / grip.spread, grip.place, hand());
  });
  frame.addEventListener("pointerup", release);
  frame.addEventListener("pointercancel", release);
  // Two fingers that move together would otherwise scroll the page in some browsers, and end the pinch.
  const keepPinch = (event) => points.size > 1 && !isPageEnlarged() && event.cancelable && event.preventDefault();
  frame.addEventListener("touchmove", keepPinch, { passive: false });
}

/** The wheel zooms. Once the whole picture shows, it scrolls the page as usual. */
function listenToWheel(frame, viewport) {
  function turn(event) {
    if (viewport.zoom === 1 && event.deltaY >= 0 && !event.ctrlKey) return;
    event.preventDefault();
    const travel = event.deltaY * (event.deltaMode === WheelEvent.DOM_DELTA_PIXEL ? 1 : WHEEL_LINE);
    viewport.zoomAbout(pointOf(event), viewport.zoom * 2 ** (-travel / (event.ctrlKey ? TRACKPAD_TRAVEL : WHEEL_TRAVEL)));
  }
  frame.addEventListener("wheel", turn, { passive: false });
}

/** The keys of the picture, and the buttons that do the same as some of them. */
function listenToKeys(views, buttons, cursor, choose) {
  const actions = {
    "+": () => cursor.zoomBy(ZOOM_STEP),
    "=": () => cursor.zoomBy(ZOOM_STEP),
    "-": () => cursor.zoomBy(1 / ZOOM_STEP),
    0: () => cursor.viewport.showWhole(),
    Enter: () => choose(cursor.viewport.placeAt(cursor.point())),
    " ": () => choose(cursor.viewport.placeAt(cursor.point())),
  };
  views.addEventListener("keydown", (event) => {
    if (event.ctrlKey || event.metaKey || event.altKey || !(event.key in ARROWS || event.key in actions)) return;
    event.preventDefault();
    const length = event.shiftKey ? CURSOR_LEAP : CURSOR_STEP;
    if (event.key in ARROWS) cursor.step(...ARROWS[event.key].map((way) => way * length));
    else actions[event.key]();
  });
  views.addEventListener("focus", () => cursor.point());
  for (const button of buttons) button.addEventListener("click", actions[button.value]);
}
