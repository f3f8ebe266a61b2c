// Keeps the timetable current while a run improves it, without disturbing whoever reads it.
import "./downloads.js";

const root = document.getElementById("timetable");
const here = () => location.pathname + location.search;
const pause = () => new Promise((resume) => setTimeout(resume, 200));

let stale = false;
let refreshing = false;

async function refresh() {
  stale = true;
  if (refreshing) return;
  refreshing = true;
  while (stale) {
    // The reader's own request goes first, and a new grid would drop the lesson in hand.
    while (root.querySelector(".htmx-request") || root.matches(".holding")) await pause();
    stale = false;
    // The toolbar stays, so that an open list of classes does not close.
    const target = document.getElementById("timetable-body") ?? root;
    // A failure is reported by the page's toast.
    await htmx.ajax("GET", here(), { source: root, target }).catch(() => {});
    // A link that was followed meanwhile may have brought an older timetable.
    stale ||= !target.isConnected;
    if (stale) await pause();
  }
  refreshing = false;
}
document.body.addEventListener("timetable-changed", refresh);

let restore = [];

root.addEventListener("htmx:beforeSwap", ({ detail }) => {
  if (detail.requestConfig.elt === root) {
    const overtaken = detail.pathInfo.requestPath !== here() || root.querySelector(".htmx-request");
    // Swapping under a pressed finger would lose the click.
    if (overtaken || root.matches(":active, .holding")) {
      detail.shouldSwap = false;
      stale = true;
      return;
    }
  }
  const kept = root.querySelectorAll("[data-keep-scroll], [data-keep-open]");
  restore = [...kept].map(({ id, open, scrollTop, scrollLeft }) => ({ id, open, scrollTop, scrollLeft }));
});

root.addEventListener("htmx:afterSwap", () => {
  for (const { id, open, scrollTop, scrollLeft } of restore.splice(0)) {
    const element = document.getElementById(id);
    if (element && open !== undefined) element.open = open;
    element?.scrollTo(scrollLeft, scrollTop);
  }
});
