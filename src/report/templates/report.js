// Sorts, filters and pages the table. Cells are only ever set as text.
"use strict";
const byId = (id) => document.getElementById(id);
const table = document.querySelector("table");
const headings = [...table.tHead.rows[0].cells];
const pageRows = Number(table.dataset.pageRows);
const rows = JSON.parse(byId("rows").textContent);
const isNumber = (column) => headings[column].classList.contains("number");
let shown = rows;
let first = 0;

function format(text, column) {
  const value = parseFloat(text);
  if (!isNumber(column) || Number.isNaN(value)) return text;
  return value.toLocaleString("en-US", Math.abs(value) < 100 ? { maximumSignificantDigits: 3 } : { maximumFractionDigits: 0 });
}

function draw() {
  const last = Math.min(first + pageRows, shown.length);
  table.tBodies[0].replaceChildren();
  for (const row of shown.slice(first, last)) {
    const line = table.tBodies[0].insertRow();
    headings.forEach((heading, column) => {
      const cell = line.insertCell();
      cell.className = heading.className;
      cell.textContent = format(row[column], column);
      cell.title = row[column] === "–" ? row.at(-1) : row[column];
    });
  }
  byId("position").textContent = `Rows ${Math.min(first + 1, last)} to ${last} of ${shown.length.toLocaleString("en-US")}.`;
  byId("previous").disabled = first === 0;
  byId("next").disabled = last === shown.length;
}

function filter() {
  const wanted = byId("search").value.toLowerCase();
  shown = wanted ? rows.filter((row) => row.some((cell) => cell.toLowerCase().includes(wanted))) : rows;
  first = 0;
  draw();
}

function sort(column) {
  const sign = headings[column].getAttribute("aria-sort") === "ascending" ? -1 : 1;
  headings.forEach((heading) => heading.removeAttribute("aria-sort"));
  headings[column].setAttribute("aria-sort", sign > 0 ? "ascending" : "descending");
  const byText = new Intl.Collator("en", { numeric: true }).compare;
  // Cells without a number come last in either direction.
  const byValue = (a, b) => Number.isNaN(a) - Number.isNaN(b) || sign * (a - b) || 0;
  rows.sort(isNumber(column) ? (a, b) => byValue(parseFloat(a[column]), parseFloat(b[column])) : (a, b) => sign * byText(a[column], b[column]));
  filter();
}

headings.forEach((heading, column) => heading.addEventListener("click", () => sort(column)));
byId("search").addEventListener("input", filter);
byId("previous").addEventListener("click", () => { first -= pageRows; draw(); });
byId("next").addEventListener("click", () => { first += pageRows; draw(); });
draw();
