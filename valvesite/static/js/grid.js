"use strict";

// The project grid, worked as a spreadsheet. Runs after site.js and grid_cells.js.

const gridForm = document.getElementById("grid-form"); // absent for someone who may only read
const cellNotes = document.getElementById("cell-notes");
const editor = Object.assign(document.createElement("input"), { autocomplete: "off" });
const STEPS = { ArrowUp: [-1, 0], ArrowDown: [1, 0], ArrowLeft: [0, -1], ArrowRight: [0, 1] };
const POLL_MILLISECONDS = 1500;
let current = cellAt(0, 0); // it has the focus
let anchor = current; // the selection's other corner
let isSaving = false;

// Selecting

function selectedRows() {
  const [one, other] = [anchor, current].map(placeOf);
  const between = (a, b) => Array.from({ length: Math.abs(a - b) + 1 }, (_, n) => Math.min(a, b) + n);
  return between(one.row, other.row).map((row) =>
    between(one.column, other.column).map((column) => cellAt(row, column)),
  );
}

async function showNotes(cell) {
  const { row, column } = placeOf(cell);
  const origin = edits.has(cell) ? "" : table.dataset[cell.dataset.origin];
  cellNotes.textContent = cell.dataset.refusal ?? origin ?? "";
  if (!cell.dataset.level || edits.has(cell)) return;
  const answer = await fetch(`${addressOf(table.dataset.findingsUrl, rows[row])}?key=${keys[column]}`);
  const html = answer.ok && !answer.redirected ? await answer.text() : "";
  if (cell === current) cellNotes.innerHTML = html; // escaped by the server
}

function select(cell, isExtending = false) {
  for (const each of selectedRows().flat()) {
    each.removeAttribute("aria-selected");
  }
  current.removeAttribute("tabindex");
  current = cell;
  if (!isExtending) anchor = cell;
  for (const each of selectedRows().flat()) {
    each.setAttribute("aria-selected", "true");
  }
  cell.tabIndex = 0;
  cell.focus();
  showNotes(cell).catch(showOffline);
}

function move([down, across], { isExtending = false, toTheEnd = false } = {}) {
  const { row, column } = placeOf(current);
  const far = toTheEnd ? rows.length + keys.length : 1;
  const within = (place, count) => Math.max(0, Math.min(count - 1, place));
  const next = cellAt(within(row + far * down, rows.length), within(column + far * across, keys.length));
  select(next, isExtending);
}

// Editing

function startEditing(text) {
  if (!gridForm || editor.isConnected) return;
  const { column } = placeOf(current);
  editor.value = text;
  editor.setAttribute("list", `usual-${keys[column]}`);
  editor.setAttribute("aria-label", table.tHead.rows[0].cells[column + 1].textContent);
  current.append(editor);
  editor.focus();
}

function stopEditing({ keep }) {
  const cell = editor.parentElement;
  if (!cell || editor.dataset.closing) return;
  editor.dataset.closing = "yes"; // removing it blurs it, which would come here again
  editor.remove();
  delete editor.dataset.closing;
  if (keep && editor.value !== textOf(cell)) putAll([[cell, editor.value]]);
}

// From the selection's top row; or, in a single row, from the row above it.
function fillDown() {
  const selected = selectedRows();
  const { row } = placeOf(selected[0][0]);
  const above = selected[0].map((cell) => cellAt(row - 1, placeOf(cell).column));
  const [source, ...targets] = selected.length > 1 ? selected : [above, ...selected];
  if (!source[0]) return;
  putAll(targets.flatMap((cells) => cells.map((cell, n) => [cell, textOf(source[n])])));
}

function paste(event) {
  const text = event.clipboardData.getData("text/plain");
  const copied = parseCopied(text);
  const isOneCell = copied.length === 1 && copied[0].length === 1;
  if (!gridForm || !table.contains(document.activeElement)) return;
  if (!text || (editor.isConnected && isOneCell)) return;
  event.preventDefault();
  stopEditing({ keep: false });
  const selected = selectedRows();
  const { row, column } = placeOf(selected[0][0]);
  const pairs = isOneCell
    ? selected.flat().map((cell) => [cell, copied[0][0]])
    : copied.flatMap((line, down) => line.map((each, n) => [cellAt(row + down, column + n), each]));
  if (pairs.some(([cell, each]) => each && !cell)) alert(document.body.dataset.tooManyCells);
  else putAll(pairs.filter(([cell]) => cell));
  current.focus();
}

function copy(event) {
  if (document.activeElement !== current) return;
  event.preventDefault();
  const lines = selectedRows().map((cells) => cells.map(textOf).map(asCopied).join("\t"));
  event.clipboardData.setData("text/plain", lines.join("\n"));
}

// The keyboard. Each of these says whether the key was one of its own.

function keyWhileEditing({ key, shiftKey }) {
  const back = shiftKey ? -1 : 1;
  const step = { Enter: [back, 0], Tab: [0, back], Escape: [0, 0] }[key];
  if (!step) return false;
  stopEditing({ keep: key !== "Escape" });
  move(step);
  return true;
}

function keyOnACell({ key, shiftKey, ctrlKey, metaKey, altKey }) {
  const isCommand = (ctrlKey && !altKey) || metaKey; // Ctrl with Alt is AltGr
  if (key in STEPS) move(STEPS[key], { isExtending: shiftKey, toTheEnd: isCommand });
  else if (!gridForm) return false;
  else if (key === "F2" || key === "Enter") startEditing(textOf(current));
  else if (key === "Delete" || key === "Backspace") putAll(selectedRows().flat().map((cell) => [cell, ""]));
  else if (isCommand && key === "d") fillDown();
  else if (isCommand && key === "z") takeBack();
  else {
    if (key.length === 1 && !isCommand) startEditing(""); // and the letter then goes into it
    return false;
  }
  return true;
}

function handleKey(event) {
  if (editor.isConnected ? keyWhileEditing(event) : keyOnACell(event)) event.preventDefault();
}

function handlePointer(event) {
  const cell = event.target.closest("td");
  if (!cell || event.target === editor) return;
  event.preventDefault(); // or Shift would select text
  stopEditing({ keep: true });
  select(cell, event.shiftKey);
  if (event.detail === 2) startEditing(textOf(cell));
}

// Saving

function showRefusals(refused) {
  const cells = refused.map(({ id, key, why, stored }) => {
    const cell = cellAt(rows.findIndex((tag) => tag.id === id), keys.indexOf(key));
    cell.dataset.refusal = why;
    if (stored !== null) edits.set(cell, stored); // saving again overrules what is stored
    return cell;
  });
  const refusal = document.getElementById("grid-refusal");
  Object.assign(refusal, { hidden: false, textContent: gridForm.dataset.refused });
  select(cells[0]);
}

async function send() {
  const body = new FormData(gridForm);
  const listed = [...edits].map(([cell, was]) => {
    const { row, column } = placeOf(cell);
    return [rows[row].id, keys[column], was, textOf(cell)];
  });
  body.set("edits", JSON.stringify(listed));
  const answer = await fetch(location.pathname, { method: "POST", body, headers: { "HX-Request": "true" } });
  showRequestOutcome({ detail: { successful: answer.ok, xhr: answer } });
  if (!answer.ok) return;
  const { refused } = await answer.json();
  if (refused.length) {
    showRefusals(refused);
  } else {
    edits.clear();
    location.reload();
  }
}

async function save(event) {
  event.preventDefault();
  stopEditing({ keep: true });
  const hasSigned = [...edits.keys()].some((cell) => rows[placeOf(cell).row].isSigned);
  if (isSaving || !edits.size || (hasSigned && !confirm(gridForm.dataset.signed))) return;
  isSaving = table.inert = true; // what was typed meanwhile would go with the reload
  await send().catch(showOffline);
  isSaving = table.inert = false;
  current.focus();
}

function saveOnCtrlS(event) {
  if (event.key === "s" && (event.ctrlKey || event.metaKey)) {
    event.preventDefault();
    gridForm?.requestSubmit();
  }
}

// A worker checks the tags that have changed, and their findings then arrive.
async function pollLevels() {
  const query = new URLSearchParams({ levels: 1, page: new URLSearchParams(location.search).get("page") });
  const { levels, isPending } = await (await fetch(`?${query}`)).json();
  for (const tag of rows) {
    tag.levels = levels[tag.id] ?? {};
  }
  drawLevels();
  if (isPending) pollLater();
}

function pollLater() {
  setTimeout(() => pollLevels().catch(showOffline), POLL_MILLISECONDS);
}

if (current) {
  current.tabIndex = 0;
  table.addEventListener("keydown", handleKey);
  table.addEventListener("mousedown", handlePointer);
  editor.addEventListener("blur", () => stopEditing({ keep: true }));
  document.addEventListener("paste", paste);
  document.addEventListener("copy", copy);
  if (gridData.isPending) pollLater();
}
gridForm?.addEventListener("submit", save);
document.addEventListener("keydown", saveOnCtrlS);
window.addEventListener("beforeunload", (event) => {
  if (edits.size || editor.isConnected) event.preventDefault();
});
