// What every data-entry page shares: what its edits rest on, the toast, undo and redo.
const toast = document.getElementById("notice");
const [text, undoButton, retryButton, reloadButton, closeButton] = toast.children;
const KEPT = "sineta-notice";
const SHOWN_FOR = 12_000;

// Names this loading of the page, so that its own edits are not taken for someone else's.
const pageToken = crypto.getRandomValues(new Uint32Array(3)).join("");

let retry = null;
let timer = null;
let undoing = false;

document.addEventListener("htmx:configRequest", ({ detail }) => {
  if (detail.verb === "get") return;
  detail.formData.set("page_token", pageToken);
  if (!detail.formData.has("seen")) {
    detail.formData.set("seen", (detail.elt.closest("[data-seen]") ?? toast).dataset.seen);
  }
});

document.addEventListener("formdata", ({ formData }) => {
  if (formData.has("seen")) formData.set("page_token", pageToken);
}, true);

// All that is outside a modal dialog is dimmed and inert.
const place = () => (document.querySelector("dialog:modal") ?? document.body).append(toast);

function hideWhenLeftAlone() {
  if (toast.matches(":hover, :focus-within")) timer = setTimeout(hideWhenLeftAlone, SHOWN_FOR);
  else toast.hidden = true;
}

function show(notice, request = null) {
  const stale = notice.retry_seen !== null;
  text.textContent = document.getElementById("notice-spoken").textContent = notice.text;
  toast.classList.toggle("refused", notice.refused);
  undoButton.hidden = !notice.undo_url;
  undoButton.textContent = notice.undo_label;
  undoButton.dataset.undo = notice.undo_url;
  retry = stale && request ? () => sendAgain(request, notice.retry_seen) : null;
  retryButton.hidden = !retry;
  reloadButton.hidden = !stale;
  place();
  toast.hidden = false;
  clearTimeout(timer);
  if (!notice.refused) timer = setTimeout(hideWhenLeftAlone, SHOWN_FOR);
}

function sendAgain({ verb, path, elt, target, formData }, seen) {
  const values = Object.fromEntries([...formData.keys()].map((key) => [key, formData.getAll(key)]));
  const inPlace = elt.isConnected && target.isConnected;
  toast.hidden = true;
  const where = inPlace ? { source: elt, target } : { source: toast, swap: "none" };
  htmx.ajax(verb, path, { ...where, values: { ...values, seen } }).then(() => {
    if (!inPlace) redraw();
  });
}

// A page that redraws itself cancels "term-changed". Any other is loaded again.
function redraw(notice = null) {
  if (!document.body.dispatchEvent(new CustomEvent("term-changed", { bubbles: true, cancelable: true }))) return;
  if (notice) sessionStorage.setItem(KEPT, JSON.stringify(notice));
  reload();
}

// Reloading a page that answered a form would send the form again.
function reload() {
  history.replaceState(null, "", location.href);
  location.reload();
}

document.addEventListener("htmx:beforeOnLoad", ({ detail }) => {
  const notice = JSON.parse(detail.xhr.getResponseHeader("Sineta-Notice"));
  if (!notice) return;
  show(notice, detail.requestConfig);
  if (undoing && detail.requestConfig.elt === toast && !notice.refused) redraw(notice);
});

// The dialog that held the toast may have been closed or replaced.
for (const type of ["close", "htmx:afterSettle"]) {
  document.addEventListener(type, () => {
    if (!toast.isConnected || toast.closest("dialog:not([open])")) place();
  }, true);
}

async function takeBack(url) {
  if (undoing) return;
  undoing = true;
  if (!toast.isConnected) place();
  // A failure is reported by the page's other toast.
  await htmx.ajax("POST", url, { source: toast, swap: "none" }).catch(() => {});
  undoing = false;
}

retryButton.addEventListener("click", () => retry());
reloadButton.addEventListener("click", reload);
closeButton.addEventListener("click", () => { toast.hidden = true; });

document.addEventListener("click", (event) => {
  const undo = event.target.closest("[data-undo]");
  if (undo) takeBack(undo.dataset.undo);
  const link = event.target.closest("a[data-dialog]");
  if (!link) return;
  event.preventDefault();
  const dialogs = document.getElementById("dialogs");
  htmx.ajax("GET", link.href, { source: dialogs, target: dialogs }).catch(() => {});
});

const TYPED_IN = "textarea, input:not([type=checkbox], [type=radio], [type=button], [type=submit])";

document.addEventListener("keydown", (event) => {
  const key = event.key?.toLowerCase();
  if (!(event.ctrlKey || event.metaKey) || event.altKey || !["z", "y"].includes(key)) return;
  // A field that holds text has an undo of its own.
  if (event.defaultPrevented || (event.target.matches(TYPED_IN) && event.target.value)) return;
  event.preventDefault();
  takeBack(key === "y" || event.shiftKey ? toast.dataset.redoLast : toast.dataset.undoLast);
});

const first = JSON.parse(document.getElementById("first-notice").textContent) ?? JSON.parse(sessionStorage.getItem(KEPT));
sessionStorage.removeItem(KEPT);
if (first) show(first);
