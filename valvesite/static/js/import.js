// Clicking a heading of the user's sheet corrects it in a dialog. Without this script, the same
// link leads to the heading's row in the table of columns, which is what the form posts.

const dialog = document.querySelector("#correction");
const PARTS = ["meaning", "case", "unit"];

function controlOf(row, part) {
  return row.querySelector(`[name^="${part}-"]`);
}

function openCorrection(event) {
  const link = event.target.closest("#ledger a");
  const row = link && document.getElementById(link.hash.slice(1));
  if (!row) return;
  event.preventDefault();
  dialog.querySelector("h2").textContent = row.dataset.heading;
  for (const part of PARTS) {
    const original = controlOf(row, part);
    const copy = original.cloneNode(true);
    copy.removeAttribute("name");
    copy.removeAttribute("aria-label");
    copy.value = original.value;
    copy.addEventListener("input", () => {
      original.value = copy.value;
    });
    dialog.querySelector(`[data-part="${part}"]`).replaceChildren(copy);
  }
  const before = PARTS.map((part) => controlOf(row, part).value);
  dialog.onclose = () => PARTS.forEach((part, place) => (controlOf(row, part).value = before[place]));
  dialog.showModal();
}

if (dialog) {
  document.addEventListener("click", openCorrection);
  dialog.querySelector("[data-cancel]").addEventListener("click", () => dialog.close());
}
