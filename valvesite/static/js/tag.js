"use strict";

// The tag page. All figures and messages come from the server; this only places them.
const form = document.getElementById("tag-form");
const results = document.getElementById("results");
const field = (name) => document.getElementById(`id_${name}`);
const substance = Object.assign(document.createElement("span"), { id: "substance" });
const working = document.getElementById("working");
const glance = Object.assign(document.createElement("div"), { id: "glance", ariaHidden: "true" });
let foundPhases = ""; // kept while a slip elsewhere leaves the cases unsized

function showWhatApplies() {
  const known = field("phase").value || foundPhases;
  const phases = (known || "liquid").split(" ");
  for (const row of form.querySelectorAll("[data-phases]")) {
    const needed = phases.some((phase) => row.dataset.phases.split(" ").includes(phase));
    // While the phase is left to the data, any typed value may decide it, so none is hidden.
    const decides = !field("phase").value && [...row.querySelectorAll("input")].some((c) => c.value);
    row.hidden = !(needed || decides || row.querySelector(".problem"));
  }
  document.getElementById("div_id_two_phase_model").hidden = !phases.includes("two-phase");
  for (const part of form.querySelectorAll(".typed-valve")) part.hidden = field("valve").value !== "";
}

function clearMarks() {
  for (const note of form.querySelectorAll(".problem")) note.remove();
  for (const row of form.querySelectorAll(".notice")) row.hidden = true;
  for (const input of form.querySelectorAll("[data-marked]")) {
    input.classList.remove("wanted");
    for (const name of ["aria-invalid", "aria-describedby", "data-marked"]) input.removeAttribute(name);
  }
  for (const input of form.querySelectorAll("[data-used]")) input.placeholder = "";
}

function markProblem(input, { html, missing }) {
  const row = input.closest("tbody")?.querySelector(".notice");
  const holder = row ? row.lastElementChild : input.parentElement;
  const note = document.createElement("div");
  note.className = missing ? "problem wanted" : "problem";
  note.id = `problem-${input.name}`;
  note.innerHTML = html; // escaped by the server
  const twin = [...holder.querySelectorAll(".problem")].find((n) => n.innerHTML === note.innerHTML);
  if (!twin) holder.append(note);
  // An empty cell is only tinted, so that the grid does not jump while it is being filled in.
  note.hidden = Boolean(row) && missing && form.classList.contains("dirty");
  if (row && !note.hidden) row.hidden = false;
  input.closest("tbody")?.classList.remove("folded");
  if (!missing && input.closest("details")) input.closest("details").open = true;
  input.dataset.marked = "";
  input.setAttribute("aria-describedby", (twin ?? note).id);
  if (missing) input.classList.add("wanted");
  else input.setAttribute("aria-invalid", "true");
}

function applyMarks() {
  const marks = JSON.parse(document.getElementById("marks").textContent);
  clearMarks();
  for (const [name, problem] of Object.entries(marks.problems)) {
    if (field(name)) markProblem(field(name), problem);
  }
  for (const [name, text] of Object.entries(marks.used)) {
    if (field(name)) Object.assign(field(name), { placeholder: text }).dataset.used = "";
  }
  for (const [key, text] of Object.entries(marks.origins)) {
    form.querySelector(`[data-key="${key}"] .origin`).textContent = text;
  }
  substance.textContent = marks.substance;
  foundPhases = marks.phases || foundPhases;
  showWhatApplies();
}

function showGlance() {
  const table = results.querySelector(".figures")?.cloneNode(true);
  for (const row of table?.querySelectorAll("tbody tr:not(.headline, .travel)") ?? []) row.remove();
  glance.replaceChildren(table ?? "");
}

function refreshRecord() {
  if (working.open) htmx.trigger("#record", "edited");
}

function edited() {
  form.classList.add("dirty");
  refreshRecord();
  showWhatApplies();
  results.classList.add("stale");
  htmx.trigger(results, "edited");
}

// In the grid, Enter and the arrows move as in a spreadsheet.
function moveInGrid(event) {
  const step = { ArrowDown: 1, ArrowUp: -1, Enter: event.shiftKey ? -1 : 1 }[event.key];
  if (!step || !event.target.matches(".grid input")) return;
  event.preventDefault();
  const column = event.target.name.split("-").pop();
  const cells = [...form.querySelectorAll(`.grid input[name$="-${column}"]`)].filter((c) => c.offsetParent);
  const next = cells[cells.indexOf(event.target) + step];
  next?.focus();
  next?.select();
}

form.addEventListener("input", edited);
working.addEventListener("toggle", refreshRecord);
form.addEventListener("keydown", moveInGrid);
form.addEventListener("click", ({ target }) => {
  if (target.id !== "unfold") return;
  form.classList.add("unfolded");
  [...form.querySelectorAll(".folded input")].find((input) => input.offsetParent)?.focus();
});
form.addEventListener("htmx:afterSwap", ({ target }) => {
  if (target === results) {
    results.classList.remove("stale");
    applyMarks();
    showGlance();
  } else if (target.id === "grid") {
    edited();
  }
});
form.addEventListener("submit", () => (form.dataset.saving = "yes"));
document.addEventListener("keydown", (event) => {
  if (event.key === "s" && (event.ctrlKey || event.metaKey)) {
    event.preventDefault();
    if (!form.matches(".scratch")) form.requestSubmit();
  }
});
// The calculator's case may be left behind, but nobody expects a change of language to clear it.
let switchingLanguage = false;
document.addEventListener("submit", ({ submitter }) => (switchingLanguage = submitter?.name === "language"));
window.addEventListener("beforeunload", (event) => {
  const precious = switchingLanguage || !form.matches(".scratch");
  if (precious && form.matches(".dirty") && !form.dataset.saving) event.preventDefault();
});

field("fluid").before(substance);
form.append(glance);
applyMarks();
showGlance();
if (form.elements.solve_for) field("fluid").focus();
else if (!field("tag").value) field("tag").focus();
