document.getElementById("print").addEventListener("click", () => window.print());
document.getElementById("options").addEventListener("change", ({ currentTarget }) => currentTarget.submit());
