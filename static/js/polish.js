// Editing the timetable by hand: its keys and buttons. The pointer has a module of its own.
import * as grid from "./polish-grid.js";
import { aim, busy, hand, letGo, move, pickUp, putDown, resize, save, settle, takeOut, toggleLock, togglePin, tools } from "./polish-hand.js";
import { avoid } from "./polish-panel.js";
import "./polish-pointer.js";

const { root } = grid;

function turn(name) {
  if (document.getElementById(`polish-${name}`)?.ariaDisabled !== "true") save(name);
}

function lockChosen() {
  const [, kind, key] = document.getElementById("lock-other").value.match(/^(\w+):(.*)$/s) ?? [];
  if (kind) save("lock", { kind, key, on: true });
}

let fetched = null; // the contract in the tray whose grid is being opened
let again = null; // the id of the button to press again once its grid is open

const BUTTONS = {
  "#hand-cancel": letGo,
  "#hand-block": () => resize(false),
  "#hand-single": () => resize(true),
  "#hand-lock": toggleLock,
  "#hand-pin": togglePin,
  "#hand-out": takeOut,
  "#hand-confirm": () => putDown(hand.aimed),
  "#lock-chosen": lockChosen,
  "#unlock-all": () => save("lock", { kind: "all", on: false }),
  "[data-turn]": ({ dataset }) => turn(dataset.turn),
  "#timetable [data-steps]": ({ dataset }) => move(JSON.parse(dataset.steps)),
  "[data-fetch]": ({ dataset }) => { fetched = dataset.fetch; },
  "[data-again]": ({ id }) => { again = id; },
};

document.addEventListener("click", ({ target }) => {
  for (const [selector, act] of Object.entries(BUTTONS)) {
    const button = target.closest(selector);
    if (button) act(button);
  }
});

root.addEventListener("change", async ({ target: box }) => {
  if (!box.matches("#locks input")) return;
  const on = box.checked;
  if (!(await save("lock", { kind: box.name, key: box.value, on }))) box.checked = !on;
});

for (const type of ["pointerover", "pointerout", "focusin", "focusout"]) {
  root.addEventListener(type, ({ target }) => {
    const steps = target.closest("[data-steps]")?.dataset.steps;
    if (!steps || hand || busy()) return;
    if (type.endsWith("out")) letGo();
    else grid.preview(JSON.parse(steps));
  });
}

// On the cell that it came from, Enter goes on to the next lesson there, and then lets go.
function enterCell(cell) {
  const { slot } = cell.dataset;
  if (hand && !hand.held && slot !== hand.grip) return putDown(slot);
  const contracts = [...cell.querySelectorAll("[data-contract]")].map(({ dataset }) => dataset.contract);
  const contract = contracts[slot === hand?.grip ? contracts.indexOf(hand.contract) + 1 : 0];
  return contract === undefined ? letGo() : pickUp({ owner: grid.ownerOf(cell), contract, grip: slot });
}

const LESSON_KEYS = { b: () => resize(!hand?.single), l: toggleLock, p: togglePin, delete: takeOut, backspace: takeOut };

function actionOf({ key, target, ctrlKey, metaKey, altKey, shiftKey }) {
  const name = key.toLowerCase();
  if (altKey || target.closest("input:not([type=checkbox]), textarea, select, dialog")) return null;
  if (ctrlKey || metaKey) {
    if (name === "z") return () => turn(shiftKey ? "redo" : "undo");
    return name === "y" && (() => turn("redo"));
  }
  if (hand && key === "Escape") return letGo;
  if (hand && Object.hasOwn(LESSON_KEYS, name)) return LESSON_KEYS[name];
  const cell = grid.cellOf(target);
  if (!cell) return null;
  if (key === "Enter" || key === " ") return () => busy() || enterCell(cell);
  if (!/^(Arrow|Home$|End$)/.test(key)) return null;
  return () => {
    const next = grid.neighbour(cell, key, hand?.owner);
    if (!next) return;
    grid.enter(next);
    next.scrollIntoView({ block: "nearest", inline: "nearest" });
    if (!hand) return;
    aim(next.dataset.slot);
    avoid(next);
  };
}

document.addEventListener("keydown", (event) => {
  const act = tools() && event.key && actionOf(event);
  if (!act) return;
  event.preventDefault();
  act();
});

let stop = null; // the cell that Tab stops at, which outlasts a new drawing of the grid
let drawn = tools();
let top; // of the grid on the screen, where it stays when a change adds or removes a notice above it

const gridTop = () => root.querySelector(".week-card, .table-wrap")?.getBoundingClientRect().top;

root.addEventListener("htmx:beforeSwap", () => {
  top = busy() ? gridTop() : undefined;
  const cell = root.querySelector("td[tabindex]");
  stop = cell && { owner: grid.ownerOf(cell), slot: cell.dataset.slot, focused: cell === document.activeElement };
});

function offerGrid() {
  const same = stop && grid.cellAt(stop.owner, stop.slot);
  const cell = same ?? root.querySelector("[data-owner] td[data-slot]");
  if (cell) grid.enter(cell, Boolean(same && stop.focused));
}

root.addEventListener("htmx:afterSwap", () => {
  if (tools() === drawn) return;
  drawn = tools();
  // Until htmx gets round to them, buttons would do nothing and links would load a whole page.
  htmx.process(root);
  settle();
  offerGrid();
  scrollBy(0, gridTop() - top || 0);
  if (fetched !== null) grid.waiting(fetched)?.click();
  if (again) root.querySelector(`#${CSS.escape(again)}:not([data-again])`)?.click();
  fetched = again = null;
});

offerGrid();
