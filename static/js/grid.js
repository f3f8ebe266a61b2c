// The contract grid's mouse, finger and keyboard.
import { activate, clear, openDetails, openMenu, typeLessons } from "./grid-cells.js";
import { refresh, takeBack } from "./grid-queue.js";
import { clearFilters, cursor, filterTeachers, moveCursor, pick, picked, root, teacherSearch, visibleCells, visibleRows } from "./grid-view.js";

const sheet = document.getElementById("grid-sheet");
const HOLD_MS = 350;
const SECOND_DIGIT_MS = 700;
const EDGE = 40;
const PAGE_ROWS = 10;

let selection = [];
let anchor = null;
let drag = null;
let dragged = false;
let typed = null;

function select(from, to) {
  for (const cell of selection) cell.removeAttribute("aria-selected");
  const cells = from && from !== to ? visibleCells(from.parentElement) : [];
  const [first, last] = [cells.indexOf(from), cells.indexOf(to)].sort((a, b) => a - b);
  selection = cells.slice(first, last + 1);
  anchor = selection.length ? from : null;
  for (const cell of selection) cell.setAttribute("aria-selected", "true");
}

function takeSelection(cell) {
  const cells = selection.length && selection[0].isConnected ? selection : [cell];
  select(null);
  return cells;
}

// Mouse and finger. A finger scrolls, unless it has first rested on a cell.

sheet.addEventListener("pointerdown", (event) => {
  const cell = event.target.closest("td");
  dragged = false;
  finishTyping();
  if (!cell || event.button || event.shiftKey || !picked()) return;
  select(null);
  const started = { from: cell, active: event.pointerType !== "touch" };
  if (!started.active) {
    started.timer = setTimeout(() => {
      started.active = true;
      moveCursor(cell);
    }, HOLD_MS);
  }
  drag = started;
});

document.addEventListener("pointermove", ({ clientX: x }) => {
  if (!drag?.active || !drag.from.isConnected) return;
  const row = drag.from.parentElement;
  const cells = visibleCells(row);
  const over = cells.find((cell) => x < cell.getBoundingClientRect().right) ?? cells.at(-1);
  select(drag.from, over);
  if (over === drag.from) return;
  if (x > sheet.getBoundingClientRect().right - EDGE) sheet.scrollBy(12, 0);
  if (x < row.cells[0].getBoundingClientRect().right) sheet.scrollBy(-12, 0);
});

function endDrag() {
  clearTimeout(drag?.timer);
  drag = null;
}

document.addEventListener("pointerup", () => {
  if (drag && selection.length) {
    dragged = true;
    moveCursor(drag.from, false);
    activate(takeSelection());
  }
  endDrag();
});

document.addEventListener("pointercancel", () => {
  if (drag) select(null);
  endDrag();
});

sheet.addEventListener("touchmove", (event) => drag?.active && event.preventDefault(), { passive: false });

sheet.addEventListener("click", ({ target, shiftKey, detail }) => {
  const cell = target.closest("td");
  if (!cell || dragged) return;
  // The second half of a double click would open the cell that the first half filled.
  if (detail > 1 && cell === cursor() && (cell.dataset.pending || cell.querySelector("[data-theirs]"))) return;
  if (shiftKey && cursor()?.parentElement === cell.parentElement) select(cursor(), cell);
  const cells = takeSelection(cell);
  moveCursor(cell);
  if (target.matches(".by-group")) openMenu(cell);
  else activate(cells);
});

sheet.addEventListener("contextmenu", (event) => {
  const cell = event.target.closest("td");
  if (!cell) return;
  event.preventDefault();
  if (!drag) openMenu(cell);
});

// Keyboard

function neighbour(cell, key) {
  const cells = visibleCells(cell.parentElement);
  const rows = visibleRows();
  const near = (list, item, step) => list[Math.max(0, Math.min(list.length - 1, list.indexOf(item) + step))];
  const across = { ArrowLeft: -1, ArrowRight: 1, Home: -cells.length, End: cells.length }[key];
  const down = { ArrowUp: -1, ArrowDown: 1, PageUp: -PAGE_ROWS, PageDown: PAGE_ROWS }[key];
  if (across) return near(cells, cell, across);
  return down && near(rows, cell.parentElement, down).cells[cell.cellIndex];
}

function typeDigit(cell, digit) {
  if (!typed && digit === "0") return;
  clearTimeout(typed?.timer);
  const digits = (typed?.digits ?? "") + digit;
  typed = { id: cell.id, digits, timer: setTimeout(finishTyping, SECOND_DIGIT_MS) };
  cell.dataset.typed = digits;
  if (digits.length > 1) finishTyping();
}

// True if a number was being typed.
function finishTyping(keep = true) {
  if (!typed) return false;
  const { id, digits, timer } = typed;
  const cell = document.getElementById(id);
  typed = null;
  clearTimeout(timer);
  cell?.removeAttribute("data-typed");
  if (cell && keep) typeLessons(takeSelection(cell), digits);
  return true;
}

sheet.addEventListener("keydown", (event) => {
  const { key, shiftKey, target: cell } = event;
  if (!cell.matches("td") || event.ctrlKey || event.metaKey || event.altKey || key === "Shift") return;
  if (/^\d$/.test(key)) {
    typeDigit(cell, key);
    return;
  }
  const wasTyping = finishTyping(!["Escape", "Backspace"].includes(key));
  const next = neighbour(cell, key);
  if (next) {
    select(shiftKey && next.parentElement === cell.parentElement ? (anchor ?? cell) : null, next);
    moveCursor(next);
  } else if (key === "Enter" || key === " ") {
    if (shiftKey) openMenu(cell);
    else if (!wasTyping) activate(takeSelection(cell));
  } else if (key === "Delete" || key === "Backspace") {
    if (!wasTyping) clear(takeSelection(cell));
  } else {
    if (key === "Escape") select(null);
    // The letter itself then lands in the search.
    if (/^\p{L}$/u.test(key) || key === "Dead") {
      teacherSearch.value = "";
      teacherSearch.focus();
    }
    return;
  }
  event.preventDefault();
});

sheet.addEventListener("focusout", () => finishTyping());

teacherSearch.addEventListener("keydown", (event) => {
  if (event.key !== "Enter" && event.key !== "Escape") return;
  const best = event.key === "Enter" && teacherSearch.value ? filterTeachers() : null;
  if (event.key === "Enter" && teacherSearch.value && !best) return;
  event.preventDefault();
  teacherSearch.value = "";
  filterTeachers();
  if (best) pick(best.value);
  moveCursor(cursor());
});

root.addEventListener("keydown", (event) => {
  if (event.key !== "Enter" || event.target.name !== "picked") return;
  pick(event.target.value);
  moveCursor(cursor());
});

// Undo waits its turn behind the clicks, so that it takes back the last of them.

for (const button of document.querySelectorAll("[data-take-back]")) {
  button.addEventListener("click", () => takeBack(button.dataset.takeBack));
}

document.addEventListener("keydown", (event) => {
  const key = event.key?.toLowerCase();
  const inField = event.target.matches("textarea, input:not([type=radio], [type=checkbox])") && event.target.value;
  if (!(event.ctrlKey || event.metaKey) || event.altKey || !["z", "y"].includes(key) || inField) return;
  event.preventDefault();
  if (!finishTyping(false)) document.getElementById(key === "y" || event.shiftKey ? "grid-redo" : "grid-undo").click();
}, true);

document.addEventListener("grid-added", async ({ detail: { kind, id } }) => {
  await refresh();
  teacherSearch.value = "";
  filterTeachers();
  if (kind === "teacher") pick(id);
  else clearFilters();
  const added = { subject: `td[id^="cell-${id}-"]`, class: `td[id$="-${id}"]` }[kind];
  moveCursor(added ? sheet.querySelector(added) : cursor());
});

const linked = new URLSearchParams(location.search).get("contract");
if (/^\d+$/.test(linked)) {
  moveCursor(sheet.querySelector(`[data-contract="${linked}"]`)?.parentElement);
  openDetails(linked);
}
