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
