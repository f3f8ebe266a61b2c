// Choosing a teacher fills in their e-mail, unless another address was typed.

const { email, person } = document.getElementById("invite").elements;
const known = JSON.parse(document.getElementById("teachers-emails").textContent);
let proposed = known[person?.value];

person?.addEventListener("change", () => {
  if (email.value && email.value !== proposed) return;
  email.value = proposed = known[person.value] ?? "";
});
