// A file that a worker has finished starts to download as soon as its link arrives.
document.addEventListener("htmx:afterSettle", () => {
  const link = document.querySelector("[data-start-download]");
  link?.removeAttribute("data-start-download");
  link?.click();
});
