"use strict";

// The calculator: the cells of the unknown are closed, and show its result as their grey figure.
const UNKNOWNS = { kv: ["kv", "cv", "travel"], flow: ["flow"], p2: ["p2", "dp"] };

function closeTheUnknown() {
  const chosen = form.elements.solve_for.value || "kv";
  for (const [unknown, keys] of Object.entries(UNKNOWNS)) {
    for (const cell of keys.map((key) => field(`${key}-0`))) {
      const closed = unknown === chosen;
      if (closed !== cell.disabled) [cell.value, cell.dataset.kept] = [cell.dataset.kept ?? "", cell.value];
      cell.disabled = closed;
      if (unknown === "kv") cell.closest("tbody").classList.toggle("folded", closed);
    }
  }
}

form.querySelector(".solve-for").addEventListener("input", closeTheUnknown);
closeTheUnknown();
