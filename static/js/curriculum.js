// The curriculum as a spreadsheet: arrow keys, pasted blocks, and each change saved at once.
const sheet = document.getElementById("curriculum");
const STEPS = { ArrowUp: [-1, 0], ArrowDown: [1, 0], Enter: [1, 0], ArrowLeft: [0, -1], ArrowRight: [0, 1] };

// Cells wait here while a save is under way, and then go together.
const waiting = new Set();
let saving = false;
let afterSaving = null;

function locate(input) {
  const rows = [...sheet.querySelectorAll("tbody tr:not([hidden])")].map((row) => [...row.querySelectorAll("input")]);
  const row = rows.findIndex((inputs) => inputs.includes(input));
  return { rows, row, column: rows[row].indexOf(input) };
}

async function save(inputs) {
  for (const input of inputs) waiting.add(input);
  if (saving || !waiting.size) return;
  const cells = [...waiting].map((input) => [...input.dataset.cell.split(",").map(Number), input.value]);
  waiting.clear();
  saving = true;
  // A failure is reported by the page's toast.
  await htmx.ajax("POST", sheet.dataset.url, { source: sheet, values: { cells: JSON.stringify(cells) } }).catch(() => {});
  saving = false;
  if (waiting.size) return save([]);
  if (!sheet.querySelector('[aria-invalid="true"]')) afterSaving?.();
  afterSaving = null;
}

function markUnsaved({ detail }) {
  if (detail.requestConfig.elt !== sheet) return;
  const saved = detail.xhr.status === 200;
  for (const [grade, subject, text] of JSON.parse(detail.requestConfig.formData.get("cells"))) {
    const input = sheet.querySelector(`[data-cell="${grade},${subject}"]`);
    input.setAttribute("aria-invalid", !saved);
    if (saved && input.value === text) input.defaultValue = text;
  }
}

function move(event) {
  const input = event.target;
  if (!input.dataset.cell || event.altKey || event.ctrlKey || event.metaKey) return;
  if (event.key === "Enter" && input.getAttribute("aria-invalid") === "true") save([input]);
  if (event.key === "Escape") {
    input.value = input.defaultValue;
    input.removeAttribute("aria-invalid");
  }
  if (!STEPS[event.key]) return;
  event.preventDefault();
  const { rows, row, column } = locate(input);
  const [down, across] = event.key === "Enter" && event.shiftKey ? [-1, 0] : STEPS[event.key];
  const wraps = event.key === "Enter" && row + down === rows.length;
  const next = wraps ? rows[0][column + 1] : rows[row + down]?.[column + across];
  // Leaving the field is what saves it.
  input.blur();
  (next ?? input).focus();
}

function paste(event) {
  const text = event.clipboardData.getData("text/plain").replace(/\r?\n$/, "");
  if (!event.target.dataset.cell || !/[\t\n]/.test(text)) return;
  event.preventDefault();
  const { rows, row, column } = locate(event.target);
  const block = text.split(/\r?\n/).map((line) => line.split("\t"));
  const filled = block.flatMap((values, down) => values.map((value, across) => [rows[row + down]?.[column + across], value.trim()]));
  if (filled.some(([input, value]) => !input && value)) {
    event.target.setCustomValidity(sheet.dataset.tooLarge);
    event.target.reportValidity();
    return;
  }
  const inside = filled.filter(([input]) => input);
  for (const [input, value] of inside) input.value = value;
  save(inside.map(([input]) => input));
}

if (sheet) {
  sheet.addEventListener("keydown", move);
  sheet.addEventListener("paste", paste);
  sheet.addEventListener("focusin", ({ target }) => target.select?.());
  sheet.addEventListener("focusout", ({ target }) => target.setCustomValidity?.(""));
  sheet.addEventListener("change", ({ target }) => save([target]));
  sheet.addEventListener("htmx:afterRequest", markUnsaved);
  // The wizard's Next, clicked straight from a cell, waits for that cell to be saved.
  document.addEventListener("submit", (event) => {
    if (!saving || !event.target.matches("#add, #wizard")) return;
    event.preventDefault();
    afterSaving = () => event.target.requestSubmit(event.submitter);
  });
  window.addEventListener("beforeunload", (event) => {
    if (waiting.size) event.preventDefault();
  });
}
