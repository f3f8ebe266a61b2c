// Lists that are narrowed by a search, and ticked in bulk.

const plain = (text) => text.normalize("NFKD").replace(/\p{M}/gu, "").toLowerCase();

for (const list of document.querySelectorAll("[data-searchable]")) {
  const search = list.querySelector("[type=search]");
  const rows = [...list.querySelectorAll("li")];
  const shown = () => rows.filter((row) => !row.hidden);

  function count() {
    const output = list.querySelector("output");
    if (output) output.value = list.querySelectorAll(":checked").length;
  }

  search.addEventListener("input", () => {
    const words = plain(search.value).split(/\s+/);
    for (const row of rows) {
      const name = plain(row.querySelector("[data-name]").textContent);
      row.hidden = !words.every((word) => name.includes(word));
    }
    list.querySelector("[data-no-match]").hidden = shown().length > 0;
  });

  search.addEventListener("keydown", (event) => {
    if (event.key !== "Enter") return;
    event.preventDefault();
    if (search.value) shown()[0]?.querySelector("a, input").click();
  });

  list.addEventListener("click", ({ target }) => {
    if (target.dataset.tick) {
      for (const row of shown()) row.querySelector("input").checked = target.dataset.tick === "all";
    }
    count();
  });
  count();
}
