"use strict";

// The tag page's proposals, and each line's origin. Runs after tag.js, whose `form`, `field` and
// `edited` it uses. The server is told what was taken through the hidden field "taken".

const proposalsBar = document.getElementById("proposals");
const takeAllButton = document.getElementById("take-all");
const mayTake = "mayTake" in proposalsBar.dataset;
let offers = {};

function noteTaken(key, origin, text) {
  const taken = JSON.parse(form.elements.taken.value);
  form.elements.taken.value = JSON.stringify({ ...taken, [key]: [origin, text] });
}

// An offer is for the text that the line had when the server was asked. What is typed since stays.
function take(key) {
  const { text, origin, over } = offers[key];
  if (field(key).value !== over) return;
  field(key).value = text;
  noteTaken(key, origin, text);
}

function takeAll() {
  Object.keys(offers).forEach(take);
  edited();
}

function takeAsRequired(key) {
  noteTaken(key, "typed", field(key).value);
  edited();
}

function noteUnder(input, className) {
  const note = Object.assign(document.createElement("div"), { className });
  input.parentElement.append(note);
  return note;
}

function addButton(note, textContent, input, action) {
  if (!mayTake) return;
  const button = document.createElement("button");
  Object.assign(button, { type: "button", className: "take", textContent });
  button.setAttribute("aria-describedby", input.labels[0].id ||= `label-${input.name}`);
  button.addEventListener("click", () => {
    action();
    input.focus(); // the button is about to go
  });
  note.append(" ", button);
}

function showOffer(key, { text, html }) {
  const input = field(key);
  const note = noteUnder(input, "offer");
  note.innerHTML = html; // escaped by the server
  if (!input.value) {
    input.placeholder = text;
    input.dataset.used = "";
  } else if (text) {
    note.prepend(`${proposalsBar.dataset.now}: ${text}. `);
  }
  addButton(note, proposalsBar.dataset[text ? "take" : "clear"], input, () => {
    take(key);
    edited();
  });
}

function showSource(key, words, isIndicative) {
  const input = field(key);
  const ofARow = form.querySelector(`[data-key="${key}"] .origin`);
  if (ofARow) ofARow.textContent = words.toLowerCase();
  if (!input || key in offers) return;
  if (!input.closest("#rest")) {
    input.title = words;
    return;
  }
  const note = noteUnder(input, "source");
  note.textContent = isIndicative ? `${words}. ${proposalsBar.dataset.indicative}.` : words;
  if (isIndicative) addButton(note, proposalsBar.dataset.require, input, () => takeAsRequired(key));
}

function countInSections() {
  for (const section of form.querySelectorAll("#rest details")) {
    const count = section.querySelectorAll(".offer").length;
    section.querySelector("summary span").dataset.offers = count ? `+${count}` : "";
  }
}

function showProposals() {
  const marks = JSON.parse(document.getElementById("marks").textContent);
  const indicative = marks.indicative ?? [];
  for (const note of form.querySelectorAll(".offer, .source, .gap")) {
    note.remove();
  }
  for (const input of form.querySelectorAll("#inputs input[title], #inputs select[title]")) {
    input.removeAttribute("title");
  }
  offers = marks.offers ?? {};
  for (const [key, offer] of Object.entries(offers)) {
    showOffer(key, offer);
  }
  for (const [key, words] of Object.entries(marks.sources ?? {})) {
    showSource(key, words, indicative.includes(key));
  }
  for (const [key, textContent] of Object.entries(marks.gaps ?? {})) {
    Object.assign(noteUnder(field(key), "gap"), { textContent });
  }
  countInSections();
  takeAllButton.firstElementChild.textContent = Object.keys(offers).length;
  takeAllButton.hidden = !mayTake || !Object.keys(offers).length;
  document.getElementById("indicative-valve").hidden = !mayTake || !indicative.includes("valve");
}

takeAllButton.addEventListener("click", takeAll);
document.getElementById("require-valve").addEventListener("click", () => takeAsRequired("valve"));
form.addEventListener("marked", showProposals);
showProposals();
