// Picking a lesson up, aiming it and putting it down, however the person does those.
import * as grid from "./polish-grid.js";
import { avoid, hideHand, panel, showHand, showMark, showNotice } from "./polish-panel.js";
import { csrfToken, dismiss, report } from "./requests.js";

const { root } = grid;

// The lesson in hand: `owner`, `contract`, `grip` (null from the tray), and what the server says of it.
export let hand = null;

export const tools = () => document.getElementById("polish");
export const busy = () => root.ariaBusy === "true";

// Gives null for a request that fails or is refused, once the person has been told.
async function ask(action, fields, method = "GET") {
  const { dataset } = tools();
  const body = new URLSearchParams({ ...fields, stamp: dataset.stamp });
  const headers = { "HX-Request": "true", "X-CSRFToken": csrfToken() };
  const options = { method, headers, signal: AbortSignal.timeout(60000), ...(method === "POST" && { body }) };
  const address = method === "POST" ? dataset[action] : `${dataset[action]}?${body}`;
  const response = await fetch(address, options).catch(() => ({ status: 0 }));
  const answer = [200, 409, 422].includes(response.status) && (await response.json().catch(() => null));
  if (!answer) {
    report(response.status, method.toLowerCase());
    return null;
  }
  dismiss();
  if (response.ok) return answer;
  showNotice(answer.message, { refused: true });
  if (response.status === 409) redraw();
  return null;
}

let redrawing = false;

function redraw() {
  redrawing = true;
  closePanel();
  root.ariaBusy = "true";
  document.body.dispatchEvent(new Event("timetable-changed"));
}

export function settle() {
  redrawing = false;
  root.ariaBusy = null;
  letGo();
}

root.addEventListener("htmx:afterRequest", ({ detail }) => {
  if (redrawing && !detail.successful) settle();
});

// Says whether it was saved. A preview stays on the grid until the saved timetable replaces it.
export async function save(action, fields = {}) {
  if (busy() || !tools()) return false;
  root.ariaBusy = "true";
  closePanel();
  const answer = await ask(action, fields, "POST");
  if (answer) {
    showNotice(answer.message, { undoable: action !== "undo" });
    redraw();
  } else if (!redrawing) settle();
  return Boolean(answer);
}

export function move(steps) {
  if (busy()) return;
  const owner = hand?.owner;
  grid.clearHand();
  grid.preview(steps, { owner });
  save("move", { steps: JSON.stringify(steps) });
}

function closePanel() {
  if (panel.contains(document.activeElement)) root.querySelector("td[tabindex]")?.focus({ preventScroll: true });
  hand = null;
  hideHand();
  root.classList.remove("holding");
}

export function letGo() {
  closePanel();
  grid.clearHand();
  grid.join();
}

export function pickUp({ owner, contract, grip, single = false }) {
  if (busy()) return;
  grid.clearHand();
  if (hand?.owner !== owner) grid.join();
  const own = { owner, contract, grip, single, slots: grip ? [grip] : [], aimed: null, chosen: false };
  hand = own;
  root.classList.add("holding");
  grid.drawHand(own);
  const cell = grip && grid.cellAt(owner, grip);
  if (cell) grid.enter(cell);
  own.ready = ask("marks", { contract, slots: grip ?? "", ...(single && { single }) }).then((answer) => {
    if (hand !== own) return;
    if (!answer) return letGo();
    Object.assign(own, answer);
    grid.drawHand(own);
    showHand(own);
    if (cell) avoid(cell);
    if (own.aimed) show();
  });
}

function show() {
  const mark = hand.marks[hand.aimed];
  grid.preview(mark?.steps ?? [], { owner: hand.owner, covers: mark?.covers });
  showMark(hand, mark);
}

// A slot that has been chosen stays on show while the pointer travels to the button that confirms it.
export function aim(slot) {
  if (hand.aimed === slot) return;
  hand.aimed = slot;
  hand.chosen = false;
  if (hand.marks) show();
}

// A chain waits to be confirmed, as does any move by a finger, which has not seen the reason yet.
export async function putDown(slot, { confirm = false } = {}) {
  const own = hand;
  const again = own.chosen && own.aimed === slot;
  aim(slot);
  await own.ready;
  if (hand !== own) return;
  const mark = own.marks[slot];
  if (!mark) return;
  if (mark.further) return searchFurther(own, slot);
  if (mark.verdict !== "impossible" && (again || !(mark.chain || confirm))) return move(mark.steps);
  own.chosen = mark.verdict !== "impossible";
  show();
  avoid(grid.cellAt(own.owner, slot));
}

// The marks must be quick, so they may miss a long chain. One slot can be given more time.
async function searchFurther(own, slot) {
  const { contract, grip, single, marks } = own;
  const mark = marks[slot];
  marks[slot] = { ...mark, reason: mark.further, further: null };
  show();
  const answer = await ask("marks", { contract, slots: grip ?? "", further: slot, ...(single && { single }) });
  if (hand !== own) return;
  Object.assign(marks, answer?.marks ?? { [slot]: mark });
  grid.drawHand(own);
  own.chosen = own.aimed === slot && marks[slot].chain;
  show();
  avoid(grid.cellAt(own.owner, own.aimed ?? slot));
}

// These wait for the server to say how long the block is and what holds it.
async function withHand(act) {
  const own = hand;
  await own?.ready;
  if (own && hand === own && own.slots.length) act(own, { contract: own.contract, slots: own.slots.join() });
}

export const takeOut = () => withHand(({ contract, slots, held }) => held || move(slots.map((slot) => [contract, slot, null])));
export const toggleLock = () => withHand(({ locked }, lessons) => save("lock", { ...lessons, kind: "lesson", on: !locked }));
export const togglePin = () => withHand(({ pinned }, lessons) => save("pin", { ...lessons, on: !pinned }));
export const resize = (single) => withHand((own) => own.block > 1 && pickUp({ ...own, single }));
