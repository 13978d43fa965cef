"use strict";

// The tag page and the calculator. Figures and messages come from the server; this places them.
// Runs after site.js, whose `bringIntoView` it uses.
// The form's classes: "dirty" has unsaved changes, "scratch" is not a tag that can be saved.

const form = document.getElementById("tag-form");
const results = document.getElementById("results");
const working = document.getElementById("working"); // the fold that holds the calculation record
// Beside the fluid: the substance that its name was taken for.
const substance = Object.assign(document.createElement("span"), { id: "substance" });
// The headline of the results, kept in sight on a narrow screen.
const glance = Object.assign(document.createElement("div"), { id: "glance", ariaHidden: "true" });
let foundPhases = ""; // kept while a slip elsewhere leaves the cases unsized
let switchingLanguage = false;

function field(name) {
  return document.getElementById(`id_${name}`);
}

function isVisible(element) {
  return Boolean(element.offsetParent);
}

// Hides the rows of other phases, and the valve's own data once a catalogue valve is picked.
function showWhatApplies() {
  const known = field("phase").value || foundPhases;
  const phases = (known || "liquid").split(" ");
  for (const row of form.querySelectorAll("[data-phases]")) {
    const needed = phases.some((phase) => row.dataset.phases.split(" ").includes(phase));
    // While the phase is left to the data, any typed value may decide it, so none is hidden.
    const typed = [...row.querySelectorAll("input")].some((input) => input.value);
    const decides = !field("phase").value && typed;
    row.hidden = !(needed || decides || row.querySelector(".problem"));
  }
  document.getElementById("div_id_two_phase_model").hidden = !phases.includes("two-phase");
  for (const part of form.querySelectorAll(".typed-valve")) {
    part.hidden = field("valve").value !== "" && !part.querySelector(".is-invalid");
  }
}

function clearMarks() {
  for (const note of form.querySelectorAll(".problem, .finding, .taken")) {
    note.remove();
  }
  for (const input of form.querySelectorAll("[data-level]")) {
    delete input.dataset.level;
  }
  for (const row of form.querySelectorAll(".notice")) {
    row.hidden = true;
  }
  for (const input of form.querySelectorAll("[data-marked]")) {
    input.classList.remove("wanted");
    for (const name of ["aria-invalid", "aria-describedby", "data-marked"]) {
      input.removeAttribute(name);
    }
  }
  for (const input of form.querySelectorAll("[data-used]")) {
    input.placeholder = "";
  }
}

// Puts the message under the input, or in the grid under its row.
function markProblem(input, { html, missing }) {
  const row = input.closest("tbody")?.querySelector(".notice");
  const holder = row ? row.lastElementChild : input.parentElement;
  const note = document.createElement("div");
  note.className = missing ? "problem wanted" : "problem";
  note.id = `problem-${input.name}`;
  note.innerHTML = html; // escaped by the server
  // The cases of a row often share a problem, which is said once.
  const notes = [...holder.querySelectorAll(".problem")];
  const twin = notes.find((other) => other.innerHTML === note.innerHTML);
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

// Says what a line of the sheet was taken as, under it.
function markMeaning(input, meaning) {
  const rest = input.closest("#rest");
  if (!rest) return;
  const textContent = `${rest.dataset.takenAs}: ${meaning}`;
  input.after(Object.assign(document.createElement("div"), { className: "taken", textContent }));
}

// Tints the inputs that a finding rests on, and puts its text under the first. The worst come first.
function markFinding({ level, inputs, html, evenEmpty }) {
  const [first, ...others] = inputs.map(field);
  for (const input of others.filter((other) => other && (other.value || evenEmpty))) {
    input.dataset.level ??= level;
  }
  if (!first) return;
  if (first.value || evenEmpty || html) first.dataset.level ??= level;
  if (!html) return;
  const note = document.createElement("div");
  note.className = `finding ${level}`;
  note.id = `finding-${first.name}-${first.parentElement.childElementCount}`;
  note.innerHTML = html; // escaped by the server
  first.parentElement.append(note);
  first.dataset.marked = "";
  first.setAttribute("aria-describedby", note.id);
}

// A finding in the list leads to its field, which may be in a folded section.
function goToFinding(event) {
  const link = event.target.closest(".findings a");
  const input = link && document.getElementById(link.hash.slice(1));
  if (!input) return;
  event.preventDefault();
  bringIntoView(input);
}

// The results bring marks for the inputs: problems, findings, the grey figures used, and origins.
function applyMarks() {
  const marks = JSON.parse(document.getElementById("marks").textContent);
  clearMarks();
  for (const [name, meaning] of Object.entries(marks.taken)) {
    if (field(name)) markMeaning(field(name), meaning);
  }
  marks.findings.forEach(markFinding);
  for (const [name, problem] of Object.entries(marks.problems)) {
    if (field(name)) markProblem(field(name), problem);
  }
  for (const [name, text] of Object.entries(marks.used)) {
    const input = field(name);
    if (!input) continue;
    input.placeholder = text;
    input.dataset.used = "";
  }
  for (const [key, text] of Object.entries(marks.origins)) {
    form.querySelector(`[data-key="${key}"] .origin`).textContent = text;
  }
  substance.textContent = marks.substance;
  foundPhases = marks.phases || foundPhases;
  showWhatApplies();
  form.dispatchEvent(new Event("marked"));
}

function showGlance() {
  const table = results.querySelector(".figures")?.cloneNode(true);
  const minorRows = table?.querySelectorAll("tbody tr:not(.headline, .travel)") ?? [];
  for (const row of minorRows) {
    row.remove();
  }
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
  const cells = [...form.querySelectorAll(`.grid input[name$="-${column}"]`)].filter(isVisible);
  const next = cells[cells.indexOf(event.target) + step];
  next?.focus();
  next?.select();
}

function unfoldProperties({ target }) {
  if (target.id !== "unfold") return;
  form.classList.add("unfolded");
  [...form.querySelectorAll(".folded input")].find(isVisible)?.focus();
}

// The server has sent new results, or a grid with a case more or less.
function takeSwappedPart({ target }) {
  if (target === results) {
    results.classList.remove("stale");
    applyMarks();
    showGlance();
  } else if (target.id === "grid") {
    edited();
  }
}

function saveOnCtrlS(event) {
  if (event.key === "s" && (event.ctrlKey || event.metaKey)) {
    event.preventDefault();
    if (!form.matches(".scratch")) form.requestSubmit();
  }
}

function noteSaving() {
  form.dataset.saving = "yes";
}

function noteLanguageSwitch({ submitter }) {
  switchingLanguage = submitter?.name === "language";
}

// The calculator's case may be left behind, but nobody expects a change of language to clear it.
function warnOfUnsavedTag(event) {
  const precious = switchingLanguage || !form.matches(".scratch");
  if (precious && form.matches(".dirty") && !form.dataset.saving) event.preventDefault();
}

// The field that a save was refused for comes first; the grid's refusals are among its marks.
function takeFirstFocus() {
  const refused = form.querySelector(".is-invalid") ?? form.querySelector("[aria-invalid]");
  if (refused && "refused" in form.dataset) bringIntoView(refused);
  else if (form.elements.solve_for) field("fluid").focus();
  else if (!field("tag").value) field("tag").focus();
}

form.addEventListener("input", edited);
form.addEventListener("keydown", moveInGrid);
form.addEventListener("click", unfoldProperties);
form.addEventListener("click", goToFinding);
form.addEventListener("htmx:afterSwap", takeSwappedPart);
form.addEventListener("submit", noteSaving);
working.addEventListener("toggle", refreshRecord);
document.addEventListener("keydown", saveOnCtrlS);
document.addEventListener("submit", noteLanguageSwitch);
window.addEventListener("beforeunload", warnOfUnsavedTag);

field("fluid").before(substance);
form.append(glance);
applyMarks();
showGlance();
takeFirstFocus();
