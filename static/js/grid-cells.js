// What can be done to cells: giving them, asking for their lessons, and their menu.
import { change, load } from "./grid-queue.js";
import { headOf, moveCursor, picked, placeOf, root } from "./grid-view.js";

const menu = document.getElementById("cell-menu");
const question = document.getElementById("lessons-question");
const answerForm = question.querySelector("form");

// Lessons by subject, where the user has said not to be asked again.
const remembered = new Map();
let answer = null;
let menuCellId = null;

// A cell that is waiting for an answer counts as what it is about to be.
const lacks = (cell, selector) => (cell.dataset.pending ? cell.dataset.pending === "remove" : !cell.querySelector(selector));
const empty = (cell) => lacks(cell, ".taught");
const open = (cell) => lacks(cell, ".taught:not(.unstaffed)");
const counted = (cell) => Boolean(cell.querySelector(".hole, .taught"));

function order(action, cells, values = {}) {
  const classes = cells.map((cell) => placeOf(cell).school_class).join(",");
  change({ action, subject: placeOf(cells[0]).subject, classes, ...values }, cells);
}

export function activate(cells, lessons = null) {
  const teacher = picked();
  if (!teacher || (cells.length === 1 && !open(cells[0]))) {
    openMenu(cells.at(-1));
    return;
  }
  // A drag passes over the classes whose curriculum lacks the subject.
  const wanted = cells.filter((cell) => counted(cell) || !("planned" in headOf(cell).dataset));
  const chosen = (wanted.length ? wanted : cells).filter(open);
  if (!chosen.length) return;
  const { subject } = placeOf(chosen[0]);
  const give = (count) => order("give", chosen, { teacher, lessons: count ?? "" });
  if (lessons || chosen.every(counted)) give(lessons);
  else if (remembered.has(subject)) give(remembered.get(subject));
  else ask(chosen.at(-1), subject, give);
}

export function typeLessons(cells, lessons) {
  const [cell] = cells;
  if (cells.length > 1 || empty(cell)) activate(cells, lessons);
  else if (cell.querySelectorAll(".taught").length > 1) openMenu(cell);
  else order("lessons", cells, { lessons });
}

export function clear(cells) {
  for (const cell of cells.filter((each) => !empty(each))) order("remove", [cell]);
}

function showBeside(dialog, cell) {
  dialog.showModal();
  const { left, right, top } = cell.getBoundingClientRect();
  const { offsetWidth: width, offsetHeight: height } = dialog;
  const within = (wanted, most) => `${Math.max(8, Math.min(wanted, most - 8))}px`;
  dialog.style.left = within(right + width + 12 < innerWidth ? right + 4 : left - width - 4, innerWidth - width);
  dialog.style.top = within(top, innerHeight - height);
}

function ask(cell, subject, give) {
  answerForm.reset();
  answer = (count) => {
    if (answerForm.elements.remember.checked) remembered.set(subject, count);
    question.close();
    give(count);
  };
  showBeside(question, cell);
  const usual = cell.parentElement.querySelector(".taught b")?.textContent;
  question.querySelector(`[data-lessons="${usual}"]`)?.focus();
}

question.addEventListener("click", ({ target }) => target.dataset.lessons && answer(target.dataset.lessons));
question.addEventListener("keydown", (event) => {
  if (!/^[1-9]$/.test(event.key) || event.target.type === "number") return;
  event.preventDefault();
  answer(event.key);
});
answerForm.addEventListener("submit", () => answer(answerForm.elements.lessons.value));

export async function openMenu(cell) {
  const { subject, school_class: schoolClass } = placeOf(cell);
  const url = root.dataset.cellUrl.replace(/0\/0\/$/, `${subject}/${schoolClass}/`);
  if (!(await load(url, { teacher: picked() ?? "" }, menu))) return;
  menuCellId = cell.id;
  const current = document.getElementById(cell.id);
  if (!current) return;
  moveCursor(current);
  showBeside(menu, current);
}

export async function openDetails(contract) {
  const url = root.dataset.panelUrl.replace(/\/0\/(?!.*\/0\/)/, `/${contract}/`);
  await load(url, {}, document.getElementById("contract-panel"));
}

menu.addEventListener("submit", (event) => {
  event.preventDefault();
  const form = event.target;
  const teacher = document.getElementById("cell-teacher");
  const { contract = "", teachers = "" } = form.closest("section").dataset;
  const values = { ...menu.firstElementChild.dataset, ...Object.fromEntries(new FormData(form)), contract };
  if ("needsTeacher" in form.dataset) {
    // The picked teacher may be the one who has these lessons already.
    if (teachers.split(" ").includes(teacher.value)) teacher.value = "";
    if (!teacher.reportValidity()) return;
    values.teacher = teacher.value;
  }
  if (values.group === "all") delete values.group;
  menu.close();
  change({ ...values, action: form.dataset.action }, [{ id: menuCellId }]);
});

menu.addEventListener("click", ({ target }) => {
  if (!target.matches("[data-details]")) return;
  menu.close();
  openDetails(target.closest("section").dataset.contract);
});

for (const dialog of [menu, question]) {
  dialog.addEventListener("click", ({ target, clientX: x, clientY: y }) => {
    const { left, right, top, bottom } = dialog.getBoundingClientRect();
    if (target === dialog && (x < left || x > right || y < top || y > bottom)) dialog.close();
  });
}
