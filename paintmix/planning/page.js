// Touching a place shows its mix, and touching a mix shows its places. The rest of the page needs no script.
"use strict";
const { width, height, mixes, lengths, stacks } = JSON.parse(document.getElementById("places").textContent);
const labels = new Int16Array(width * height);
lengths.reduce((start, length, run) => (labels.fill(mixes[run], start, start + length), start + length), 0);

const cards = [...document.querySelectorAll("#mixes .mix")].sort((one, other) => one.dataset.mix - other.dataset.mix);
const picked = document.getElementById("picked");
const veil = Object.assign(document.createElement("canvas"), { width, height, hidden: true });
const spot = Object.assign(document.createElement("div"), { className: "spot", hidden: true });

/** Veil all but one mix's places, and draw a line around them. A light mix gets a dark veil. */
function showPlaces(mix) {
  const [red, green, blue] = getComputedStyle(cards[mix].firstElementChild).backgroundColor.match(/\d+/g);
  const level = 0.3 * red + 0.6 * green + 0.1 * blue > 140 ? 20 : 255;
  const image = new ImageData(width, height);
  const holds = stacks.map((stack) => stack.includes(mix));
  const has = (at) => holds[labels[at]];
  labels.forEach((_, at) => {
    if (has(at)) return;
    const x = at % width;
    const isEdge = (x > 0 && has(at - 1)) || (x < width - 1 && has(at + 1)) || has(at - width) || has(at + width);
    image.data.fill(level, 4 * at, 4 * at + 3);
    image.data[4 * at + 3] = isEdge ? 255 : 200;
  });
  veil.getContext("2d").putImageData(image, 0, 0);
  veil.hidden = false;
}

/** Mark one mix, or none, and put away whatever was shown. */
function choose(mix) {
  cards.forEach((card, i) => card.setAttribute("aria-pressed", i === mix));
  veil.hidden = spot.hidden = picked.hidden = true;
}

/** The veil and the spot go with whichever view is shown. */
function followView() {
  const name = document.querySelector("#stage :checked").id.replace("show-", "");
  document.querySelector(`#views .${name} .frame`).append(veil, spot);
}

/** A mix's card, which shows its places when it is touched. */
function copyOf(mix) {
  const copy = Object.assign(document.createElement("article"), { className: "mix" });
  copy.append(...cards[mix].cloneNode(true).children);
  copy.addEventListener("click", () => (veil.hidden ? showPlaces(mix) : (veil.hidden = true)));
  return copy;
}

for (const frame of document.querySelectorAll("#views .frame")) {
  frame.addEventListener("click", (event) => {
    const box = frame.getBoundingClientRect();
    const within = (share, side) => Math.max(0, Math.min(side - 1, Math.floor(share * side)));
    const x = (event.clientX - box.left) / box.width, y = (event.clientY - box.top) / box.height;
    const stack = stacks[labels[within(y, height) * width + within(x, width)]] ?? [];
    choose(stack.at(-1));
    picked.lastElementChild.replaceChildren(...(stack.length ? stack.map(copyOf) : ["Leave this place bare."]));
    Object.assign(spot.style, { left: `${100 * x}%`, top: `${100 * y}%` });
    spot.hidden = picked.hidden = false;
  });
}

cards.forEach((card, mix) => {
  card.setAttribute("role", "button");
  card.tabIndex = 0;
  card.addEventListener("click", () => {
    const wasShown = card.getAttribute("aria-pressed") === "true" && !veil.hidden;
    choose(wasShown ? null : mix);
    if (!wasShown) showPlaces(mix);
  });
  card.addEventListener("keydown", (event) => {
    if (event.key !== "Enter" && event.key !== " ") return;
    event.preventDefault();
    card.click();
  });
});

for (const pile of document.querySelectorAll(".pile")) {
  pile.addEventListener("click", () => {
    cards[pile.dataset.mix].scrollIntoView();
    cards[pile.dataset.mix].click();
  });
}

picked.firstElementChild.addEventListener("click", () => choose(null));
document.addEventListener("keydown", (event) => event.key === "Escape" && choose(null));
document.getElementById("stage").addEventListener("change", followView);
window.addEventListener("pageshow", followView);
document.getElementById("hint").hidden = false;
choose(null);
followView();
