"use strict";

// The calculator: the cells of the unknown are closed, and show its result as their grey figure.
const UNKNOWNS = { kv: ["kv", "cv", "travel"], flow: ["flow"], p2: ["p2", "dp"] };
// What a cell held when it was closed. It goes with the form, so a refused save does not lose it.
const parked = new URLSearchParams(form.elements.parked.value);

function closeTheUnknown() {
  const chosen = form.elements.solve_for.value || "kv";
  for (const [unknown, keys] of Object.entries(UNKNOWNS)) {
    for (const cell of keys.map((key) => field(`${key}-0`))) {
      const closed = unknown === chosen;
      if (closed && cell.value) parked.set(cell.name, cell.value);
      if (closed) cell.value = "";
      else if (cell.disabled) cell.value = parked.get(cell.name) ?? "";
      if (!closed) parked.delete(cell.name);
      cell.disabled = closed;
      if (unknown === "kv") cell.closest("tbody").classList.toggle("folded", closed);
    }
  }
  form.elements.parked.value = parked;
}

form.querySelector(".solve-for").addEventListener("input", closeTheUnknown);
closeTheUnknown();
