// Ticking the rules of a list: one, a page, or all that the filters match.
document.addEventListener("change", ({ target }) => {
  const form = target.closest("#statements");
  if (!form || target.type !== "checkbox") return;
  const [page, all] = ["[data-tick-page]", "[name=all]"].map((s) => form.querySelector(s));
  const rules = [...form.querySelectorAll("[name=rules]")];
  if (target === page || (target === all && all.checked)) {
    for (const rule of rules) rule.checked = target.checked;
  }
  page.checked = rules.every((rule) => rule.checked);
  page.indeterminate = !page.checked && rules.some((rule) => rule.checked);
  if (all && !page.checked) all.checked = false;
});

// Enter on a tick box would press the first of the buttons that change the rules.
document.addEventListener("keydown", (event) => {
  if (event.key === "Enter" && event.target.matches("#statements input")) event.preventDefault();
});
