"use strict";

// Says when a background request fails, since the page would otherwise look up to date.
document.addEventListener("htmx:afterRequest", ({ detail }) => {
  const status = detail.xhr.status;
  if (detail.successful || status) {
    document.getElementById("logged-out").hidden = status !== 401;
    document.getElementById("gone").hidden = status !== 404;
    document.getElementById("offline").hidden = detail.successful || [401, 404].includes(status);
  }
});
for (const name of ["htmx:sendError", "htmx:timeout"]) {
  document.addEventListener(name, () => (document.getElementById("offline").hidden = false));
}

// Logging in again in another tab replaces the token that this page was given.
function refreshTokens() {
  const token = document.cookie.match(/(?:^|; )csrftoken=(\w+)/)?.[1];
  for (const input of token ? document.querySelectorAll("[name=csrfmiddlewaretoken]") : []) {
    input.value = token;
  }
}
for (const name of ["submit", "input", "click"]) document.addEventListener(name, refreshTokens, true);

document.addEventListener("submit", (event) => {
  const question = event.submitter?.dataset.confirm ?? event.target.dataset.confirm;
  if (question && !confirm(question)) event.preventDefault();
});

// Cells copied from a spreadsheet spread over a table's inputs, from the one that has the focus.
document.addEventListener("paste", (event) => {
  const table = event.target.closest?.("table[data-paste]");
  const text = event.clipboardData.getData("text/plain").replace(/\r?\n$/, "");
  if (!table || !event.target.matches("td input") || !/[\t\n]/.test(text)) return;
  event.preventDefault();
  const inputsOf = (row) => [...row.querySelectorAll("td input")];
  const rows = [...table.rows].filter((row) => inputsOf(row)[0]?.offsetParent);
  const top = rows.indexOf(event.target.closest("tr"));
  const left = inputsOf(rows[top]).indexOf(event.target);
  const pasted = text.split(/\r?\n/).map((line) => line.split("\t"));
  if (pasted.some((cells, y) => cells.some((cell, x) => cell.trim() && !(rows[top + y] && inputsOf(rows[top + y])[left + x])))) {
    alert(document.body.dataset.tooManyCells);
    return;
  }
  pasted.forEach((cells, y) =>
    cells.forEach((cell, x) => {
      const input = rows[top + y] && inputsOf(rows[top + y])[left + x];
      if (input && !input.disabled) input.value = cell.trim();
    }),
  );
  event.target.dispatchEvent(new Event("input", { bubbles: true }));
});

document.addEventListener("change", ({ target }) => {
  if (!target.dataset.ticks) return;
  for (const box of document.getElementsByName(target.dataset.ticks)) box.checked = target.checked;
});
// Enter would press the form's first button, which is not the one that this field belongs to.
document.addEventListener("keydown", (event) => {
  if (event.key === "Enter" && "noEnter" in event.target.dataset) event.preventDefault();
});
// A list that refreshes itself must keep what has been ticked in it.
let ticked = [];
document.addEventListener("htmx:beforeSwap", () => {
  ticked = [...document.querySelectorAll("[name=ticked]:checked")].map((box) => box.value);
});
document.addEventListener("htmx:afterSwap", () => {
  for (const box of document.getElementsByName("ticked")) box.checked = ticked.includes(box.value);
});

// Leaving a guarded form with unsaved text asks first.
let unsaved = false;
document.addEventListener("input", ({ target }) => (unsaved ||= Boolean(target.closest("[data-guarded]"))));
document.addEventListener("submit", (event) => (unsaved &&= event.defaultPrevented || !event.target.matches("[data-guarded]")));
window.addEventListener("beforeunload", (event) => unsaved && event.preventDefault());

// A link or token that is shown once is the last word of its message.
document.addEventListener("click", async ({ target }) => {
  if (!target.dataset.copied) return;
  const text = target.previousSibling;
  const secret = text.data.trim().split(" ").pop();
  const start = text.data.lastIndexOf(secret);
  getSelection().setBaseAndExtent(text, start, text, start + secret.length);
  // Without TLS there is no clipboard to write to, and the selection has to do.
  if (!navigator.clipboard) return;
  await navigator.clipboard.writeText(secret);
  target.textContent = target.dataset.copied;
});

// Said before the upload, not after it.
document.addEventListener("change", ({ target }) => {
  if (!target.dataset.most) return;
  target.setCustomValidity(target.files[0]?.size > Number(target.dataset.most) ? target.dataset.tooLarge : "");
  target.reportValidity();
});
