// The contract panel saves each change at once, and every answer draws it anew.
const slot = document.getElementById("contract-panel");
const panel = () => slot.firstElementChild;

let opener = null;
let place = null;
let waiting = 0;
let queue = Promise.resolve();

// Values are read now and sent in turn, so that a quick second change outlives the redrawing.
function send(form, submitter) {
  const { url } = panel().dataset;
  const values = {
    ...Object.fromEntries(new FormData(form, submitter)),
    section: form.dataset.section,
    seen: slot.querySelector("[name=seen]").value,
  };
  waiting += 1;
  queue = queue
    .then(() => htmx.ajax("POST", url, { source: slot, target: slot, values }))
    .catch(() => {}) // reported by the page's toast
    .then(() => { waiting -= 1; });
}

let redrawing = false;

slot.addEventListener("change", ({ target }) => {
  // A field that is removed while it is being typed in reports a change too.
  if (!redrawing && target.form?.matches("[data-saves-at-once]")) send(target.form);
});

slot.addEventListener("submit", (event) => {
  event.preventDefault();
  // Enter in a field has already sent its change, unless it is a second try.
  if (!waiting || !event.target.matches("[data-saves-at-once]")) send(event.target, event.submitter);
});

function selectorOf(element) {
  if (element.id) return `#${CSS.escape(element.id)}`;
  if (element.dataset.slot) return `[data-slot="${element.dataset.slot}"]`;
  return element.dataset.covers ? `[data-covers="${element.dataset.covers}"]` : "#panel-title";
}

slot.addEventListener("htmx:beforeSwap", ({ detail }) => {
  const { verb, path, formData } = detail.requestConfig;
  const same = panel()?.dataset.url === path;
  const overtaken = verb === "post" && (!same || (waiting > 1 && detail.xhr.status === 200));
  if (overtaken) detail.shouldSwap = false;
  if (overtaken || detail.xhr.status >= 500) return;

  const active = document.activeElement;
  if (!same && !slot.contains(active)) opener = active;
  const typing = active.matches("[type=text], [type=number]") && active.value !== active.defaultValue;
  place = same && {
    scroll: panel().scrollTop,
    focus: slot.contains(active) && selectorOf(active),
    typed: typing && formData.get(active.name) !== active.value ? active.value : null,
  };
  redrawing = true;
  setTimeout(() => { redrawing = false; });
});

slot.addEventListener("htmx:afterSwap", () => {
  if (!place) return document.getElementById("panel-title")?.focus();
  panel().scrollTop = place.scroll;
  const field = place.focus && (slot.querySelector(place.focus) ?? slot.querySelector("h2"));
  if (field) field.focus({ preventScroll: true });
  if (field && place.typed !== null) field.value = place.typed;
  slot.querySelector(".message, .errorlist")?.scrollIntoView({ block: "nearest" });
});

function close() {
  // Leaving a field saves it.
  if (slot.contains(document.activeElement)) document.activeElement.blur();
  slot.replaceChildren();
  (opener?.isConnected ? opener : document.getElementById(opener?.id))?.focus();
}

slot.addEventListener("click", ({ target }) => {
  if (target.id === "panel-close") close();
});

document.addEventListener("keydown", (event) => {
  if (event.key !== "Escape" || event.defaultPrevented || !panel()) return;
  if (!document.querySelector("dialog:modal")) close();
});

// After an undo, the contract may be different or gone.
document.body.addEventListener("term-changed", () => {
  if (panel()) htmx.ajax("GET", panel().dataset.url, { source: slot, target: slot }).catch(() => {});
});

slot.addEventListener("htmx:responseError", ({ detail }) => {
  if (detail.xhr.status === 404) close();
});

// An edit made elsewhere on the page may have changed or removed what the panel shows.
document.addEventListener("htmx:afterRequest", ({ target, detail }) => {
  const { verb, path } = detail.requestConfig;
  const elsewhere = verb === "post" && target !== slot && !/\/(undo|redo)\/$/.test(path);
  if (elsewhere && !slot.contains(document.activeElement)) slot.replaceChildren();
});
