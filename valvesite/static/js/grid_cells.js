"use strict";

// The project grid's cells: what they hold, how they are drawn, and copied text. See grid.js.

const table = document.getElementById("project-grid");
const gridData = JSON.parse(document.getElementById("grid-data").textContent);
const { keys, rows } = gridData;
// By cell: the text that it had when the page was made, for each that differs from that now.
const edits = new Map();
const steps = []; // to take back: each a list of [cell, its former text]

function cellAt(row, column) {
  return table.tBodies[0].rows[row]?.cells[column + 1];
}

function placeOf(cell) {
  return { row: cell.parentElement.sectionRowIndex, column: cell.cellIndex - 1 };
}

function textOf(cell) {
  const { row, column } = placeOf(cell);
  return rows[row].texts[column];
}

function addressOf(template, tag) {
  return template.replace("/0/", `/${tag.id}/`);
}

function drawRow(tag) {
  const row = document.createElement("tr");
  const link = Object.assign(document.createElement("a"), { textContent: tag.tag, tabIndex: -1 });
  link.href = addressOf(table.dataset.tagUrl, tag);
  row.appendChild(Object.assign(document.createElement("th"), { scope: "row" })).append(link);
  tag.texts.forEach((text, column) => {
    const cell = row.insertCell();
    cell.textContent = text;
    if (tag.origins[column]) cell.dataset.origin = tag.origins[column];
  });
  return row;
}

function drawLevels() {
  rows.forEach((tag, row) => {
    const cells = table.tBodies[0].rows[row].cells;
    const all = Object.values(tag.levels);
    const worst = all.includes("stop") ? "stop" : all[0];
    [worst, ...keys.map((key) => tag.levels[key])].forEach((level, place) => {
      if (level) cells[place].dataset.level = level;
      else if (cells[place].dataset.level) delete cells[place].dataset.level;
    });
  });
}

function put(cell, text) {
  const { row, column } = placeOf(cell);
  if (!edits.has(cell)) edits.set(cell, textOf(cell));
  rows[row].texts[column] = text;
  cell.textContent = text;
  delete cell.dataset.refusal;
  if (edits.get(cell) === text) edits.delete(cell);
  cell.classList.toggle("edited", edits.has(cell));
}

function showCountOfEdits() {
  const unsaved = document.getElementById("unsaved");
  unsaved.hidden = !edits.size;
  unsaved.firstElementChild.textContent = edits.size;
}

// As one step, which Ctrl+Z takes back.
function putAll(pairs) {
  steps.push(pairs.map(([cell]) => [cell, textOf(cell)]));
  for (const [cell, text] of pairs) {
    put(cell, text.replace(/\s+/g, " ").trim());
  }
  showCountOfEdits();
}

function takeBack() {
  for (const [cell, text] of steps.pop() ?? []) {
    put(cell, text);
  }
  showCountOfEdits();
}

// A spreadsheet quotes a cell only if it has a line break or a tab. Any other quotation mark is
// an inch, or a ditto.
function parseCopied(text) {
  const quoted = /(?<=^|[\t\n])"((?:[^"]|"")*)"(?=[\t\n]|$)/g;
  const plain = text.replace(/\r\n?/g, "\n").replace(quoted, (whole, inner) => {
    const isOneCell = /\S/.test(inner) && !/^[\t\n]|\t/.test(inner) && /\n|""/.test(inner);
    return isOneCell ? inner.replaceAll('""', '"').replaceAll("\n", " ") : whole;
  });
  return plain
    .replace(/\n$/, "")
    .split("\n")
    .map((line) => line.split("\t"));
}

// A text that starts like a formula must stay text in the spreadsheet that it is pasted into.
function asCopied(text) {
  return /^[=@]|^[+-](?![\d.,]+ ?[^\d(!|]*$)/.test(text) ? ` ${text}` : text;
}

table.tBodies[0].append(...rows.map(drawRow));
drawLevels();
