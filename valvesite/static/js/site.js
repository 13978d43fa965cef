"use strict";

// Says when a background request fails, since the page would otherwise look up to date.
document.addEventListener("htmx:afterRequest", ({ detail }) => {
  const status = detail.xhr.status;
  if (detail.successful || status) {
    document.getElementById("logged-out").hidden = status !== 401;
    document.getElementById("offline").hidden = detail.successful || status === 401;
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
