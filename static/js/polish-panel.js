// The panel that describes the lesson in hand and the slot that it is over, and the notice.
export const panel = document.getElementById("hand");
const notice = document.getElementById("polish-notice");
const part = (name) => document.getElementById(`hand-${name}`);
const NOTICE_MS = 6000;

function label(name, isSet) {
  part(name).textContent = part(name).dataset[isSet ? "off" : "on"];
}

function list(name, lines = []) {
  const items = lines.map((textContent) => Object.assign(document.createElement("li"), { textContent }));
  part(name).replaceChildren(...items);
}

export function showHand(hand) {
  hideNotice();
  part("name").textContent = hand.name;
  part("where").textContent = hand.where;
  part("held").textContent = hand.held;
  part("actions").hidden = !hand.slots.length;
  part("size").hidden = hand.block < 2;
  part("block").ariaPressed = String(!hand.single);
  part("single").ariaPressed = String(hand.single);
  part("out").hidden = Boolean(hand.held);
  part("lock").hidden = hand.pinned && !hand.locked;
  label("lock", hand.locked);
  label("pin", hand.pinned);
  const column = document.querySelector(".timetable-layout:not(.whole) > :last-child");
  panel.classList.toggle("beside", Boolean(column));
  column?.classList.add("under-hand");
  panel.hidden = false;
  showMark(hand, null);
}

export function showMark(hand, mark) {
  part("key").hidden = Boolean(hand.held);
  part("mark").hidden = !mark;
  part("confirm").hidden = !mark || !hand.chosen || mark.verdict === "impossible";
  if (!mark) return;
  part("mark").dataset.verdict = mark.verdict;
  part("verdict").textContent = panel.dataset[mark.verdict];
  part("target").textContent = mark.chain ? `${mark.where} · ${mark.size}` : mark.where;
  part("reason").textContent = mark.gains?.length || mark.losses?.length ? "" : mark.reason;
  panel.querySelector(".hand-body").scrollTop = 0;
  part("confirm").textContent = part("confirm").dataset[mark.chain ? "many" : "one"];
  for (const name of ["lines", "gains", "losses"]) list(name, mark[name]);
}

// The panel changes ends of the screen rather than cover the cell that is being looked at.
export function avoid(element) {
  const covers = () => {
    const [a, b] = [panel, element].map((each) => each.getBoundingClientRect());
    return a.left < b.right && b.left < a.right && a.top < b.bottom && b.top < a.bottom;
  };
  for (let tries = 0; tries < 2 && covers(); tries += 1) panel.classList.toggle("above");
}

export function hideHand() {
  panel.hidden = true;
  panel.classList.remove("above");
  document.querySelector(".under-hand")?.classList.remove("under-hand");
}

let timer;

export function showNotice(text, { refused = false, undoable = false } = {}) {
  hideNotice();
  notice.classList.toggle("refused", refused);
  notice.querySelector("p").textContent = text;
  notice.querySelector("[data-turn]").hidden = !undoable;
  notice.hidden = false;
  if (!refused) timer = setTimeout(() => notice.matches(":hover, :focus-within") || hideNotice(), NOTICE_MS);
}

function hideNotice() {
  clearTimeout(timer);
  notice.hidden = true;
}

document.getElementById("polish-dismiss").addEventListener("click", hideNotice);
