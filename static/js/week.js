// The week form shows only the days and shifts in use; a bell's times fill themselves in.
const week = document.getElementById("week");

function showChosen() {
  const days = [...week.querySelectorAll("[name=days]:checked")].map((box) => box.value);
  for (const cell of week.querySelectorAll("[data-day]")) cell.hidden = !days.includes(cell.dataset.day);
  for (const row of week.querySelectorAll("[data-needs]")) {
    row.hidden = !document.getElementById(row.dataset.needs).checked;
  }
}

if (week) {
  week.addEventListener("change", showChosen);
  showChosen();
}

const MINUTE = 60_000;
const read = (field) => field.valueAsNumber / MINUTE;
const write = (field, minutes) => { field.valueAsNumber = (minutes % (24 * 60)) * MINUTE; };

for (const shift of document.querySelectorAll("[data-bell-shift]")) {
  const [start, length, pause] = shift.querySelectorAll("[data-fill]");
  const periods = [...shift.querySelectorAll("[data-period]")].map((row) => {
    const [begins, ends, rest] = row.querySelectorAll("input");
    return { begins, ends, rest };
  });
  const gapAfter = (number) => read(periods[number + 1].begins) - read(periods[number].ends);

  const [first] = periods;
  start.value = first.begins.value;
  if (read(first.ends) > read(first.begins)) length.value = read(first.ends) - read(first.begins);
  const firstBreak = periods.slice(0, -1).findIndex(({ rest }) => rest.checked);
  if (firstBreak >= 0 && gapAfter(firstBreak) > 0) pause.value = gapAfter(firstBreak);

  function fill() {
    if (!start.value || !(length.valueAsNumber > 0)) return;
    let time = read(start);
    for (const { begins, ends, rest } of periods) {
      write(begins, time);
      write(ends, time += length.valueAsNumber);
      if (rest?.checked) time += pause.valueAsNumber || 0;
    }
  }
  for (const field of [start, length, pause]) field.addEventListener("input", fill);

  // A break moves the later periods as they are, so that corrections to them survive.
  periods.slice(0, -1).forEach(({ rest }, number) => rest.addEventListener("change", () => {
    const gap = gapAfter(number);
    if (Number.isNaN(gap) || (rest.checked && gap >= pause.valueAsNumber)) return;
    const delay = (rest.checked ? pause.valueAsNumber || 0 : 0) - gap;
    for (const { begins, ends } of periods.slice(number + 1)) {
      for (const field of [begins, ends]) if (field.value) write(field, read(field) + delay);
    }
  }));
}
