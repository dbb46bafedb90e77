// Choosing a place shows its mix, and choosing a mix shows its places. The rest of the page needs no script.
"use strict";
const { width, height, mixes, lengths, stacks, colors } = JSON.parse(document.getElementById("places").textContent);
const labels = new Int16Array(width * height);
lengths.reduce((start, length, run) => (labels.fill(mixes[run], start, start + length), start + length), 0);

/** A mix whose luma is above this is shown against a dark grey, and any other against white. */
const LIGHT_MIX = 165;
const DARK_GREY = 100;
const VEIL_ALPHA = 190;

const stage = document.getElementById("stage");
const views = document.getElementById("views");
const outline = views.querySelector(".outline .sheet");
const picked = document.getElementById("picked");
const cards = [...document.querySelectorAll("#mixes .mix")].sort((one, other) => one.dataset.mix - other.dataset.mix);
const piles = [...document.querySelectorAll(".pile")];
const veil = Object.assign(document.createElement("canvas"), { width, height, hidden: true });
const spot = Object.assign(document.createElement("div"), { className: "spot", hidden: true });
const viewport = new Viewport(views);
const cursor = new Cursor(viewport);

/**
 * What is chosen, or null. `stack` holds its mixes, and `alone` is the one whose places are shown, if any.
 * It came from a `place` in the picture, or from a `control` in the list.
 */
let choice = null;

/** Veil all but one mix's places, and draw a line around them. The outline has no colour, so there they are filled. */
function drawVeil(mix) {
  const [red, green, blue] = colors[mix];
  const level = 0.3 * red + 0.6 * green + 0.1 * blue > LIGHT_MIX ? DARK_GREY : 255;
  const isOutline = viewport.sheet === outline;
  const pixel = (...channels) => new Uint32Array(Uint8Array.from(channels).buffer)[0];
  const inside = pixel(red, green, blue, isOutline ? 255 : 0);
  const outside = pixel(level, level, level, isOutline ? 255 : VEIL_ALPHA);
  const edge = pixel(level, level, level, 255);
  const image = new ImageData(width, height);
  const pixels = new Uint32Array(image.data.buffer);
  const holds = stacks.map((stack) => stack.includes(mix));
  const has = (at) => holds[labels[at]];
  for (let at = 0; at < labels.length; at++) {
    const x = at % width;
    const isBeside = (x > 0 && has(at - 1)) || (x < width - 1 && has(at + 1)) || has(at - width) || has(at + width);
    pixels[at] = has(at) ? inside : isBeside ? edge : outside;
  }
  veil.getContext("2d").putImageData(image, 0, 0);
}

/** The mixes of the outline's number that covers a place, if one does. A number may overhang a thin region. */
function numberedAt(place) {
  const sheet = outline.querySelector("svg").viewBox.baseVal;
  const point = { x: place.x * sheet.width, y: place.y * sheet.height };
  const covering = [...outline.querySelectorAll("text")].flatMap((text) => {
    const box = text.getBBox();
    const middle = { x: box.x + box.width / 2, y: box.y + box.height / 2 };
    const halfHeight = 0.42 * text.getAttribute("font-size"); // the box also holds the space between lines
    const covers = Math.abs(point.x - middle.x) <= box.width / 2 && Math.abs(point.y - middle.y) <= halfHeight;
    return covers ? [{ text, away: distance(point, middle) }] : [];
  });
  const [nearest] = covering.sort((one, other) => one.away - other.away);
  return nearest?.text.textContent.split("+").map((number) => number - 1);
}

function stackAt(place) {
  const within = (share, side) => clamp(Math.floor(share * side), 0, side - 1);
  const numbered = viewport.sheet === outline ? numberedAt(place) : undefined;
  return numbered ?? stacks[labels[within(place.y, height) * width + within(place.x, width)]] ?? [];
}

/** A mix's card for the panel, with a button that shows its places. */
function copyOf(mix) {
  const copy = document.getElementById("copy").content.firstElementChild.cloneNode(true);
  const button = copy.querySelector("button");
  copy.prepend(...cards[mix].cloneNode(true).children);
  button.value = mix;
  button.addEventListener("click", () => {
    choice.alone = choice.alone === mix ? null : mix;
    showChoice();
  });
  return copy;
}

function heading({ stack, alone, place }) {
  const { noun, nouns } = picked.dataset;
  if (alone !== null) return `Showing only ${noun} ${alone + 1}`;
  if (!stack.length) return "Leave this place bare";
  const named = `${stack.length > 1 ? nouns : noun} ${stack.map((mix) => mix + 1).join(" + ")}`;
  return `${place ? "This place" : "Chosen"}: ${named}`;
}

function showChoice() {
  const { stack = [], alone = null, place = null } = choice ?? {};
  for (const each of [...cards, ...piles]) each.setAttribute("aria-pressed", stack.includes(Number(each.dataset.mix)));
  for (const button of picked.querySelectorAll(".mix button")) button.setAttribute("aria-pressed", Number(button.value) === alone);
  picked.hidden = !choice;
  spot.hidden = !place;
  veil.hidden = alone === null;
  if (choice) picked.querySelector("b").textContent = heading(choice);
  if (place) putAt(spot, place);
  if (alone !== null) drawVeil(alone);
}

function choose(chosen) {
  choice = chosen;
  picked.lastElementChild.replaceChildren(...(choice?.stack ?? []).map(copyOf));
  showChoice();
  picked.scrollTop = 0;
}

function choosePlace(place) {
  cursor.moveTo(place);
  choose({ stack: stackAt(place), alone: null, place });
}

/** Choose a mix by its card or its pile, or put it away if it was chosen so already. */
function chooseMix(control) {
  const mix = Number(control.dataset.mix);
  if (choice?.control === control) return choose(null);
  choose({ stack: [mix], alone: mix, control, scrolled: scrollY });
  stage.scrollIntoView({ block: "nearest" });
}

/** Put the choice away, and go back to where it was made. */
function putAway() {
  if (!choice) return;
  const { control, scrolled } = choice;
  const isAtPicture = stage.getBoundingClientRect().bottom > 0 && getComputedStyle(stage).position !== "sticky";
  if (picked.contains(document.activeElement)) (control ?? views).focus({ preventScroll: true });
  choose(null);
  if (control && isAtPicture) scrollTo(0, scrolled);
}

/** The zoom and the marks go with whichever view is shown. */
function followView() {
  const sheet = views.querySelector(`.${stage.querySelector(":checked").value} .sheet`);
  sheet.append(veil, spot, cursor.mark);
  viewport.follow(sheet);
  showChoice();
}

/** If the browser enlarges the whole page, the panel keeps its size and its corner of the screen. */
function followScreen() {
  const { offsetLeft, offsetTop, scale } = visualViewport;
  const right = offsetLeft - visualViewport.width * (scale - 1);
  const down = offsetTop - visualViewport.height * (scale - 1);
  picked.style.transform = isPageEnlarged() ? `translate(${right}px, ${down}px) scale(${1 / scale})` : "";
  viewport.draw();
}

for (const frame of views.querySelectorAll(".frame")) {
  listenToPointers(frame, viewport, choosePlace);
  listenToWheel(frame, viewport);
}
listenToKeys(views, document.querySelectorAll("#zoom button"), cursor, choosePlace);

for (const control of [...cards, ...piles]) control.addEventListener("click", () => chooseMix(control));
for (const card of cards) {
  card.setAttribute("role", "button");
  card.tabIndex = 0;
  card.addEventListener("keydown", (event) => {
    if (event.key !== "Enter" && event.key !== " ") return;
    event.preventDefault();
    card.click();
  });
}

document.getElementById("close").addEventListener("click", putAway);
document.addEventListener("keydown", (event) => event.key === "Escape" && putAway());
stage.addEventListener("change", followView);
window.addEventListener("pageshow", followView);
visualViewport.addEventListener("resize", followScreen);
visualViewport.addEventListener("scroll", followScreen);
views.tabIndex = 0;
views.setAttribute("role", "application");
views.setAttribute("aria-label", document.getElementById("keys").textContent);
document.getElementById("hint").hidden = false;
document.getElementById("zoom").hidden = false;
followView();
