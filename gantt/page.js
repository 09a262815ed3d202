"use strict";

// The Go code has worked out every date, label and position; this script only arranges them.

// MAX_ZOOM makes a period of a 2,000-period plan some 30 pixels wide on a laptop.
const MAX_ZOOM = 64;
// A printed sheet holds as many lines as fit across A4 or Letter; the first also has the header.
const FIRST_SHEET_ROWS = 25, SHEET_ROWS = 31, SHEET_LOADS = 14, PRINTED_AXIS = 600;
// The resources stay in view if they take no more than this share of the window's height.
const DOCK_SHARE = 0.36;
const TIP_GAP = 8;

const byId = id => document.getElementById(id);
const data = JSON.parse(byId("data").textContent);
const chart = byId("chart"), axis = byId("axis"), resources = byId("resources"), tip = byId("tip");
const track = axis.querySelector(".track");
const rows = [...chart.querySelectorAll(".row")], loads = [...chart.querySelectorAll(".load")];

// unaccented lets a search ignore letter case and accents.
const unaccented = text => text.normalize("NFKD").replace(/[\u0300-\u036f]/g, "").toLowerCase();
const words = rows.map(row => unaccented(row.dataset.words));

// parents holds each row's summary, or -1.
const lastAtLevel = [];
const parents = rows.map((_, i) => {
  lastAtLevel[data.levels[i]] = i;
  return lastAtLevel[data.levels[i] - 1] ?? -1;
});

let zoom = 1;
let shown = rows; // the rows that pass the filter and are not folded away
let place = []; // each row's place among those shown, or -1
let active = null; // the line whose details are up

function element(tag, className, ...children) {
  const made = document.createElement(tag);
  made.className = className;
  made.append(...children);
  return made;
}

// drawLinks fills a layer with the links that cross the shown rows from first up to end.
function drawLinks(layer, links, first = 0, end = shown.length) {
  layer.replaceChildren();
  for (const link of links) {
    const a = place[link.from], b = place[link.to];
    if (Math.min(a, b) < 0 || Math.max(a, b) < first || Math.min(a, b) >= end) continue;
    const arrow = element("i", `${link.kind} ${a < b ? "down" : "up"} ${link.toAt < link.fromAt ? "back" : "on"}`);
    arrow.style.cssText = `--a:${a - first};--b:${b - first};--from:${link.fromAt};--to:${link.toAt}`;
    layer.append(arrow);
  }
  return layer;
}

const standingLinks = data.links.filter(link => !link.hidden);

function mark(tag, className, from, to, ...children) {
  const made = element(tag, className, ...children);
  made.style.cssText = `--from:${from};--to:${to}`;
  return made;
}

// drawScale fills an axis and a backdrop for a width: with the finest ticks whose labels fit, as
// ruler.ticks chooses them, and with the breaks that are wide enough to see.
function drawScale(line, backdrop, width) {
  const scale = data.scales.find(scale => scale.width <= width), ticks = [];
  for (const tick of scale.ticks) {
    if (!ticks.length || Math.min(tick.at - ticks.at(-1).at, 1 - tick.at) * width >= scale.room) ticks.push(tick);
  }
  const label = tick => mark("span", "tick", tick.at, tick.at, element("b", "", tick.upper ?? ""), tick.lower);
  const breaks = (data.breaks ?? []).filter(([from, to]) => (to - from) * width >= data.leastShade);
  line.querySelector(".track").replaceChildren(...ticks.map(label));
  backdrop.replaceChildren(
    ...breaks.map(([from, to]) => mark("i", "break", from, to)),
    ...ticks.map(tick => mark("i", "grid", tick.at, tick.at)));
}

function layOut() {
  drawScale(axis, byId("backdrop"), track.clientWidth);
  const docked = resources.offsetHeight <= DOCK_SHARE * innerHeight;
  resources.classList.toggle("docked", docked);
  chart.style.scrollPaddingBlock = `${axis.offsetHeight}px ${docked ? resources.offsetHeight : 0}px`;
}

// setZoom keeps the time under the window's x, by default the middle of the axis, where it is.
function setZoom(to, x = (axis.firstChild.offsetWidth + chart.clientWidth) / 2) {
  const before = track.getBoundingClientRect();
  zoom = Math.min(Math.max(to, 1), MAX_ZOOM);
  chart.style.setProperty("--zoom", zoom);
  const after = track.getBoundingClientRect();
  chart.scrollLeft += after.left + (x - before.left) / before.width * after.width - x;
  byId("zoom-out").setAttribute("aria-disabled", zoom === 1);
  byId("zoom-in").setAttribute("aria-disabled", zoom === MAX_ZOOM);
  layOut();
}

// zoomBy is for the buttons. Bars run down a diagonal, so it then finds those in sight again.
function zoomBy(factor) {
  setZoom(zoom * factor);
  const top = shown[Math.min(Math.round(chart.scrollTop / shown[0]?.offsetHeight), shown.length - 1)];
  if (top) reveal(top);
}

// reveal scrolls sideways to a row's bar if its start is out of sight.
function reveal(row) {
  const bar = row.querySelector(".bar").getBoundingClientRect(), left = axis.firstChild.offsetWidth;
  if (bar.left < left || bar.left > chart.clientWidth) chart.scrollLeft += bar.left - left - 3 * TIP_GAP;
}

const isFolded = row => row.querySelector(".fold")?.getAttribute("aria-expanded") === "false";
const setFolded = (row, folded) => row.querySelector(".fold")?.setAttribute("aria-expanded", !folded);

// matching tells which rows pass the filter. What a summary holds passes with it, and a summary
// stays for the sake of what it holds.
function matching(terms, critical) {
  const named = [], kept = rows.map(() => false);
  rows.forEach((row, i) => {
    named[i] = named[parents[i]] || terms.every(term => words[i].includes(term));
    if (!named[i] || (critical && !row.matches(".chain, .critical"))) return;
    for (let up = i; up >= 0 && !kept[up]; up = parents[up]) kept[up] = true;
  });
  return kept;
}

function arrange() {
  hideDetails();
  const kept = matching(unaccented(byId("filter").value).split(/\s+/), byId("critical").checked);
  shown = [];
  place = rows.map((row, i) => {
    const parent = rows[parents[i]];
    row.hidden = !kept[i] || (parent !== undefined && (parent.hidden || isFolded(parent)));
    row.classList.toggle("even", shown.length % 2 === 1);
    return row.hidden ? -1 : shown.push(row) - 1;
  });
  byId("shown").textContent = shown.length < rows.length ? `Showing ${shown.length.toLocaleString("en")}` : "";
  byId("nothing").hidden = shown.length > 0;
  drawLinks(byId("links"), standingLinks);
  layOut();
}

// showLevels unfolds the outline to a depth, and folds the rest.
function showLevels(depth) {
  rows.forEach((row, i) => setFolded(row, data.levels[i] + 1 >= depth));
  if (byId("level")) byId("level").value = depth;
  arrange();
}

// filter unfolds everything, so that no match is hidden.
const filter = () => showLevels(Infinity);

function toggle(row, folded = !isFolded(row)) {
  setFolded(row, folded);
  arrange();
}

function hideDetails() {
  active?.classList.remove("active");
  active?.removeAttribute("aria-describedby");
  active = null;
  tip.hidden = true;
  byId("traced").replaceChildren();
}

// loadDetails tells of a resource, and of the moment under the window's x if there is one.
function loadDetails(line, x) {
  const box = track.getBoundingClientRect(), at = (x - box.left) / box.width;
  const step = x > axis.firstChild.offsetWidth && data.loads[loads.indexOf(line)].find(step => at < step.end);
  const overall = ["Overall", line.querySelector(".use").textContent];
  return step ? [["When", step.when], ["In use", step.use], overall] : [overall];
}

// showDetails puts the tip below a line, or else above it, at the pointer's x or at the bar.
function showDetails(line, x) {
  if (line !== active || loads.includes(line)) {
    hideDetails();
    active = line;
    line.classList.add("active");
    line.setAttribute("aria-describedby", tip.id);
    const i = rows.indexOf(line), details = i < 0 ? loadDetails(line, x) : data.details[i];
    tip.replaceChildren(
      element("strong", "", line.querySelector(".name").textContent),
      element("dl", "", ...details.flatMap(([label, value]) => [element("dt", "", label), element("dd", "", value)])));
    tip.hidden = false;
    drawLinks(byId("traced"), data.links.filter(link => link.from === i || link.to === i));
  }
  const box = line.getBoundingClientRect(), width = document.documentElement.clientWidth;
  x ??= (line.querySelector(".bar") ?? track).getBoundingClientRect().right;
  const below = box.bottom + TIP_GAP, above = box.top - TIP_GAP - tip.offsetHeight;
  tip.style.left = `${Math.max(TIP_GAP, Math.min(x + 2 * TIP_GAP, width - tip.offsetWidth - TIP_GAP))}px`;
  tip.style.top = `${Math.max(TIP_GAP, below + tip.offsetHeight + TIP_GAP <= innerHeight ? below : above)}px`;
}

function point(event) {
  const line = event.target.closest(".row, .load");
  if (line) showDetails(line, event.clientX);
  else hideDetails();
}

// makeSheets copies the shown rows for printing, so that each sheet has the axis and its links.
function makeSheets() {
  hideDetails();
  const copy = node => node.cloneNode(true), sheets = byId("sheets"), head = copy(axis);
  head.removeAttribute("id");
  const backdrop = element("div", "backdrop"), now = [...byId("plot").querySelectorAll(".overlay")];
  drawScale(head, backdrop, PRINTED_AXIS);
  const sheet = (...parts) =>
    element("div", "sheet", copy(head), element("div", "plot", ...[backdrop, ...now].map(copy), ...parts));
  sheets.replaceChildren();
  for (let first = 0, end = FIRST_SHEET_ROWS; first < shown.length; first = end, end += SHEET_ROWS) {
    const links = drawLinks(element("div", "links"), standingLinks, first, end);
    sheets.append(sheet(links, ...shown.slice(first, end).map(copy)));
  }
  head.firstChild.textContent = "Resource";
  const lines = [...resources.querySelectorAll(".line")];
  for (let first = 0; first < lines.length; first += SHEET_LOADS) {
    sheets.append(sheet(...lines.slice(first, first + SHEET_LOADS).map(copy)));
  }
}

byId("filter").addEventListener("input", filter);
byId("critical").addEventListener("change", filter);
byId("level")?.addEventListener("change", event => showLevels(Number(event.target.value)));
byId("zoom-in").addEventListener("click", () => zoomBy(2));
byId("zoom-out").addEventListener("click", () => zoomBy(1 / 2));
byId("zoom-fit").addEventListener("click", () => setZoom(1));
chart.addEventListener("wheel", event => {
  if (!event.ctrlKey && !event.metaKey) return;
  event.preventDefault();
  setZoom(zoom * 2 ** (-event.deltaY / 200), event.clientX);
}, {passive: false});

chart.addEventListener("pointermove", event => event.pointerType === "touch" || point(event));
chart.addEventListener("pointerleave", event => event.pointerType === "touch" || hideDetails());
chart.addEventListener("click", event => {
  const summary = event.target.closest(".group .label")?.parentElement;
  if (summary) toggle(summary);
  else point(event);
});
chart.addEventListener("focusin", ({target}) => {
  if (!target.matches(".line:focus-visible")) return;
  if (target.matches(".row")) reveal(target);
  showDetails(target);
});
chart.addEventListener("focusout", hideDetails);
// Focus scrolls its line into view, and the tip follows; any other scrolling dismisses the tip.
chart.addEventListener("scroll", () => {
  const box = active?.getBoundingClientRect(), frame = chart.getBoundingClientRect();
  if (active?.matches(":focus-visible") && box.top >= frame.top && box.top < frame.bottom) showDetails(active);
  else hideDetails();
});
chart.addEventListener("keydown", event => {
  if (!event.target.matches(".group") || !["Enter", " ", "ArrowLeft", "ArrowRight"].includes(event.key)) return;
  event.preventDefault();
  toggle(event.target, {ArrowLeft: true, ArrowRight: false}[event.key]);
});
chart.addEventListener("keydown", event => {
  const lines = [...shown, ...loads], at = lines.indexOf(event.target);
  const next = lines[{ArrowDown: at + 1, ArrowUp: at - 1, Home: 0, End: shown.length - 1}[event.key]];
  if (!next) return;
  event.preventDefault();
  next.focus({preventScroll: true});
  const left = chart.scrollLeft;
  next.scrollIntoView({block: "nearest"});
  chart.scrollLeft = left;
});
addEventListener("keydown", event => event.key === "Escape" && hideDetails());
addEventListener("resize", layOut);
addEventListener("beforeprint", makeSheets);
addEventListener("afterprint", () => byId("sheets").replaceChildren());

byId("tools").hidden = false;
filter();
setZoom(1);
