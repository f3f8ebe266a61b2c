// A rule whose change was not saved says so beside it, until it is.
document.addEventListener("htmx:afterRequest", ({ target, detail }) => {
  const warning = target.matches("form.rule") && target.querySelector(".unsaved");
  if (warning) warning.hidden = detail.xhr.status === 200;
});
