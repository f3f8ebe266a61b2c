// The cells of the grids: finding them, walking them by keyboard, and drawing marks and previews.
export const root = document.getElementById("timetable");

const all = (selector, within = root) => [...within.querySelectorAll(selector)];
const withData = (name, value) => `[data-${name}="${CSS.escape(value)}"]`;

export const cellOf = (element) => element?.closest?.("[data-owner] td[data-slot]") ?? null;
export const ownerOf = (element) => element.closest("[data-owner]").dataset.owner;
// An owner has one table in a week's view, and a row in each shift's table of the whole school.
export const cellsOf = (owner) => all(`${withData("owner", owner)} td[data-slot]`);
export const lessonIn = (cell, contract) => cell?.querySelector(`.lesson${withData("contract", contract)}`);
export const waiting = (contract) => root.querySelector(`.waiting${withData("contract", contract)}`);

function slotAfter(slot, periods) {
  const [day, shift, period] = slot.split(".");
  return `${day}.${shift}.${Number(period) + periods}`;
}

const slotsIn = (cell) => Array.from({ length: cell.colSpan }, (_, n) => slotAfter(cell.dataset.slot, n));
export const cellAt = (owner, slot) => cellsOf(owner).find((cell) => slotsIn(cell).includes(slot));

export function slotUnder(cell, x) {
  const { left, width } = cell.getBoundingClientRect();
  const slots = slotsIn(cell);
  return slots[Math.floor(((x - left) / width) * slots.length)] ?? slots[0];
}

// The whole school draws equal neighbours as one wide cell. Marks need a cell for each slot.
export function split(owner) {
  for (const cell of cellsOf(owner).filter(({ colSpan }) => colSpan > 1)) {
    const copies = slotsIn(cell).slice(1).map((slot) => {
      const copy = cell.cloneNode(true);
      copy.colSpan = 1;
      copy.dataset.slot = slot;
      copy.dataset.piece = "";
      copy.classList.remove("day-start");
      copy.removeAttribute("tabindex");
      return copy;
    });
    cell.colSpan = 1;
    cell.after(...copies);
  }
}

export function join() {
  for (const copy of all("td[data-piece]")) {
    const first = copy.previousElementSibling;
    if (copy.hasAttribute("tabindex")) enter(first, copy === document.activeElement);
    first.colSpan += 1;
    copy.remove();
  }
}

// Tab stops at one cell, and the arrow keys move that stop.
export function enter(cell, focus = true, preventScroll = true) {
  const others = all("td[tabindex]").filter((other) => other !== cell);
  cell.tabIndex = 0;
  if (focus) cell.focus({ preventScroll });
  for (const other of others) other.removeAttribute("tabindex");
}

const columnOf = (cell) => all("td[data-slot]", cell.parentElement)
  .slice(0, cell.cellIndex - 1)
  .reduce((columns, { colSpan }) => columns + colSpan, 0);

// With an owner, only that owner's cells are reached.
export function neighbour(cell, key, owner) {
  const inRow = all("td[data-slot]", cell.parentElement);
  const along = { ArrowLeft: -1, ArrowRight: 1 }[key];
  if (along) return inRow[inRow.indexOf(cell) + along];
  if (key === "Home" || key === "End") return inRow.at(key === "Home" ? 0 : -1);
  const across = { ArrowUp: -1, ArrowDown: 1 }[key];
  if (!across) return undefined;
  const rows = all("tr:has(td[data-slot])").filter((row) => !owner || ownerOf(row) === owner);
  const row = rows[rows.indexOf(cell.parentElement) + across];
  const column = columnOf(cell);
  return row && all("td[data-slot]", row).findLast((other) => columnOf(other) <= column);
}

export function drawHand({ owner, contract, slots, marks }) {
  split(owner);
  if (!slots.length) waiting(contract)?.classList.add("picked");
  for (const cell of cellsOf(owner)) {
    cell.parentElement.classList.add("in-hand");
    const mark = marks?.[cell.dataset.slot];
    if (slots.includes(cell.dataset.slot)) lessonIn(cell, contract)?.classList.add("picked");
    if (!mark || cell.matches(".closed")) continue;
    cell.dataset.verdict = mark.verdict;
    cell.toggleAttribute("data-chain", mark.chain);
  }
}

export function clearHand() {
  clearPreview();
  for (const element of all(".picked, .in-hand")) element.classList.remove("picked", "in-hand");
  for (const cell of all("td[data-verdict]")) {
    delete cell.dataset.verdict;
    delete cell.dataset.chain;
  }
}

// Shows each lesson of the steps where it would be, in every grid on the page that has it.
export function preview(steps, { owner, covers = [] } = {}) {
  clearPreview();
  for (const slot of covers) cellAt(owner, slot)?.classList.add("aimed");
  const arrivals = [];
  for (const [contract, from, to] of steps) {
    const owners = new Set(all(`[data-owner] .lesson${withData("contract", contract)}`).map(ownerOf));
    if (!from && owner && waiting(contract)) owners.add(owner);
    owners.forEach(split);
    for (const each of owners) arrivals.push([contract, from && cellAt(each, from), to && cellAt(each, to)]);
  }
  for (const [contract, from, to] of arrivals) {
    const lesson = from ? lessonIn(from, contract) : waiting(contract);
    lesson?.classList.add("leaving");
    if (!lesson || !to) continue;
    const ghost = copyOf(lesson);
    ghost.classList.add("arriving");
    to.append(ghost);
  }
}

export function copyOf(lesson) {
  const copy = document.createElement("div");
  copy.className = lesson.className;
  copy.classList.remove("picked", "leaving", "waiting");
  copy.classList.add("lesson");
  copy.ariaHidden = "true";
  if (lesson.matches(".waiting")) copy.append(Object.assign(document.createElement("b"), { textContent: lesson.lastChild.textContent }));
  else copy.append(...lesson.cloneNode(true).childNodes);
  return copy;
}

export function clearPreview() {
  for (const ghost of all(".arriving")) ghost.remove();
  for (const element of all(".leaving, .aimed")) element.classList.remove("leaving", "aimed");
}
