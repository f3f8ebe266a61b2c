// Mouse, pen and finger: drag a lesson, or click it and then click where it goes.
import * as grid from "./polish-grid.js";
import { aim, busy, hand, letGo, pickUp, putDown, takeOut } from "./polish-hand.js";
import { avoid } from "./polish-panel.js";

const { root } = grid;
const DRAG_PX = 6;
const EDGE_PX = 40;
const SCROLL_PX = 12;
const ABOVE_PANEL = 0.55; // of the window's height

let press = null;
let lastPointer = "mouse";
let spent = false; // the click that follows this press has nothing left to do

const movable = (element) => element.closest("[data-owner] .lesson[data-contract], button.waiting");

function ownSlot(element) {
  const cell = grid.cellOf(element);
  return cell && hand && grid.ownerOf(cell) === hand.owner ? cell.dataset.slot : null;
}

function take(lesson, { clientX, shiftKey }) {
  const cell = grid.cellOf(lesson);
  const { contract } = lesson.dataset;
  if (cell) pickUp({ owner: grid.ownerOf(cell), contract, grip: grid.slotUnder(cell, clientX), single: shiftKey });
  else pickUp({ owner: lesson.dataset.for, contract, grip: null });
}

root.addEventListener("pointerdown", (event) => {
  lastPointer = event.pointerType;
  spent = false;
  const lesson = movable(event.target);
  if (!lesson || event.button || !event.isPrimary || busy()) return;
  // A finger scrolls the page, unless it lands on the lesson that it has already picked up.
  if (event.pointerType === "touch" && !lesson.matches(".picked")) return;
  press = { lesson, start: event, latest: event };
  // Asking now has the marks ready by the time that the drag begins.
  if (!hand) {
    take(lesson, event);
    spent = true;
  }
});

function beginDrag() {
  const { lesson, start } = press;
  const slot = ownSlot(lesson);
  if (!lesson.matches(".picked")) take(lesson, start);
  else if (slot && !spent && slot !== hand.grip) pickUp({ ...hand, grip: slot });
  press.ghost = grid.copyOf(lesson);
  press.ghost.classList.add("dragged");
  document.body.append(press.ghost);
  root.classList.add("dragging");
  spent = true;
  requestAnimationFrame(scrollAtEdges);
}

const under = ({ clientX, clientY }) => document.elementFromPoint(clientX, clientY);

function scrollAtEdges() {
  if (!press?.ghost || !hand) return;
  const { clientX, clientY } = press.latest;
  const push = (at, low, high) => SCROLL_PX * ((at > high - EDGE_PX) - (at < low + EDGE_PX));
  const box = under(press.latest)?.closest(".table-wrap, .week-scroll");
  const { left, right } = box?.getBoundingClientRect() ?? {};
  box?.scrollBy(push(clientX, left + EDGE_PX, right), 0);
  if (!under(press.latest)?.closest("#hand")) scrollBy(0, push(clientY, 0, innerHeight));
  aim(ownSlot(under(press.latest)));
  requestAnimationFrame(scrollAtEdges);
}

document.addEventListener("pointermove", (event) => {
  if (!event.isPrimary || !hand) return;
  if (!press) {
    if (event.pointerType !== "touch" && !hand.chosen && !event.target.closest?.("#hand")) aim(ownSlot(event.target));
    return;
  }
  press.latest = event;
  const travelled = Math.hypot(event.clientX - press.start.clientX, event.clientY - press.start.clientY);
  if (!press.ghost && travelled > DRAG_PX) beginDrag();
  if (press.ghost) press.ghost.style.translate = `${event.clientX + 12}px ${event.clientY + 12}px`;
});

function release(event) {
  if (!event.isPrimary) return;
  const ghost = press?.ghost;
  press = null;
  ghost?.remove();
  root.classList.remove("dragging");
  if (!ghost || !hand || event.type === "pointercancel") return;
  const target = under(event);
  const slot = ownSlot(target);
  if (slot) putDown(slot);
  else if (target?.closest("[data-tray]")) takeOut();
  else if (!target?.closest("#hand")) letGo();
}
document.addEventListener("pointerup", release);
document.addEventListener("pointercancel", release);

root.addEventListener("click", (event) => {
  const wasSpent = spent;
  spent = false;
  if ((wasSpent && event.detail) || busy()) return;
  const lesson = movable(event.target);
  const slot = ownSlot(event.target);
  if (slot) grid.enter(grid.cellOf(event.target));
  if (lesson?.matches(".picked") && (!slot || slot === hand.grip)) letGo();
  else if (slot && !hand.held && slot !== hand.grip) putDown(slot, { confirm: lastPointer === "touch" });
  else if (lesson) {
    take(lesson, event);
    if (lesson.matches(".waiting")) showGridOf(event);
    else if (lastPointer === "touch") makeRoom(lesson.closest("table"));
  } else if (hand) letGo();
});

// On a narrow screen the panel would open over the last periods of the week.
function makeRoom(table) {
  if (!table?.matches(".week") || !matchMedia("(max-width: 62rem)").matches) return;
  const { top, bottom } = table.getBoundingClientRect();
  scrollBy(0, Math.max(0, Math.min(top, bottom - innerHeight * ABOVE_PANEL)));
}

// From the tray by keyboard, the arrow keys must work at once.
function showGridOf({ detail: clicks }) {
  const [first] = grid.cellsOf(hand.owner);
  if (!first) return;
  grid.enter(first);
  first.scrollIntoView({ block: "nearest" });
  if (!clicks) aim(first.dataset.slot);
  hand.ready.then(() => avoid(first));
}
