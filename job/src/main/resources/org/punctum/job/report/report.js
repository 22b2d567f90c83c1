"use strict";
const body = document.querySelector("#table tbody");
const headers = [...document.querySelectorAll("#table thead th")];
const rows = [...body.rows];
const search = document.getElementById("search");
const wanted = document.getElementById("status");
const collator = new Intl.Collator("en", { numeric: true });

function filter() {
  const text = search.value.trim().toLowerCase();
  for (const row of rows) {
    const words = [...row.querySelectorAll("th, .reason")].map((cell) => cell.textContent);
    row.hidden =
      !words.some((word) => word.toLowerCase().includes(text)) ||
      (wanted.value !== "" && row.dataset.status !== wanted.value);
  }
  const shown = rows.filter((row) => !row.hidden).length;
  document.getElementById("shown").textContent = `${shown} of ${rows.length} rows`;
}

// Numbers sort by data-value, and cells without one come last in either direction.
function compare(a, b, sign) {
  if (a.dataset.value === undefined) return sign * collator.compare(a.textContent, b.textContent);
  if (a.dataset.value === "" || b.dataset.value === "") {
    return (a.dataset.value === "") - (b.dataset.value === "");
  }
  return sign * Math.sign(a.dataset.value - b.dataset.value || 0);
}

function sort(header, column) {
  const sign = header.getAttribute("aria-sort") === "ascending" ? -1 : 1;
  headers.forEach((other) => other.removeAttribute("aria-sort"));
  header.setAttribute("aria-sort", sign > 0 ? "ascending" : "descending");
  body.append(...[...rows].sort((a, b) => compare(a.cells[column], b.cells[column], sign)));
}

headers.forEach((header, column) => header.addEventListener("click", () => sort(header, column)));
search.addEventListener("input", filter);
wanted.addEventListener("change", filter);
document.querySelector(".filters").hidden = false;
filter();
