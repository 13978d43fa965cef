"use strict";

// The calculator: the cells of the unknown are closed, and show its result as their grey figure.
// Runs after tag.js, whose `form` and `field` it uses.

// The keys of the fields that each unknown closes.
const UNKNOWNS = {
  kv: ["kv", "cv", "travel"],
  flow: ["flow"],
  p2: ["p2", "dp"],
};
// What a cell held when it was closed. It goes with the form, so a refused save does not lose it.
const parked = new URLSearchParams(form.elements.parked.value);

function closeCell(cell) {
  if (cell.value) parked.set(cell.name, cell.value);
  cell.value = "";
  cell.disabled = true;
}

function openCell(cell) {
  if (cell.disabled) cell.value = parked.get(cell.name) ?? "";
  parked.delete(cell.name);
  cell.disabled = false;
}

function closeTheUnknown() {
  const chosen = form.elements.solve_for.value || "kv";
  for (const [unknown, keys] of Object.entries(UNKNOWNS)) {
    const closed = unknown === chosen;
    for (const key of keys) {
      const cell = field(`${key}-0`);
      if (closed) closeCell(cell);
      else openCell(cell);
      // The coefficient's rows are in sight only when it has to be typed.
      if (unknown === "kv") cell.closest("tbody").classList.toggle("folded", closed);
    }
  }
  form.elements.parked.value = parked;
}

// A row that holds a number keeps its unit, since the number would otherwise change its meaning.
function takeProjectsUnits() {
  const units = JSON.parse(document.getElementById("project-units").textContent);
  for (const [key, unit] of Object.entries(units)) {
    const cell = field(`${key}-0`);
    if (!cell.value && !parked.has(cell.name)) form.elements[`${key}-unit`].value = unit;
  }
}

// Another project has brought its own units and valves, which the picked one may not be among.
function takeProjectsChoices({ target }) {
  if (target.name !== "project") return;
  takeProjectsUnits();
  edited();
}

form.addEventListener("htmx:afterRequest", takeProjectsChoices);
form.querySelector(".solve-for").addEventListener("input", closeTheUnknown);
closeTheUnknown();
