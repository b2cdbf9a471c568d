// The table behaves as a spreadsheet does. A click selects a cell, so that typing or pasting replaces it; a double
// click or F2 edits it. Arrows and Enter move, Escape gives up an entry, and Ctrl+Z undoes an entry or a pasted block.

const sheet = form.querySelector(".sheet");
const [done, undone] = [[], []]; // steps, each a list of fields with the texts that they had
let entry; // the field in use: its text when it was entered, and whether the caret moves within it

function neighbour(field, down, right) {
  const [, row, column] = field.name.split("-").map(Number);
  return document.getElementById(`c-${row + down}-${column + right}`);
}

function direction({ key, shiftKey, target: { selectionStart, selectionEnd, value } }) {
  if (key === "Enter") return [shiftKey ? -1 : 1, 0];
  if (shiftKey) return;
  if (key === "ArrowUp" || key === "ArrowDown") return [key === "ArrowUp" ? -1 : 1, 0];
  if (key === "ArrowLeft" && selectionStart === 0) return [0, -1];
  if (key === "ArrowRight" && selectionEnd === value.length) return [0, 1];
}

function showNames() {
  for (const name of sheet.querySelectorAll(".whole")) {
    const text = name.previousElementSibling.value;
    if (name.textContent !== text) name.textContent = text;
  }
}

function finishEntry() {
  if (!entry || entry.field.value === entry.text) return;
  done.push([[entry.field, entry.text]]);
  undone.length = 0;
  entry.text = entry.field.value;
}

function select(field) {
  field.focus();
  field.select();
  finishEntry();
  entry = { field, text: field.value, editing: false };
}

function edit(field) {
  entry.editing = true;
  field.setSelectionRange(field.value.length, field.value.length);
}

// Writes the texts into their fields, and gives the step that undoes it.
function write(step) {
  const before = step.map(([field]) => [field, field.value]);
  for (const [field, text] of step) field.value = text;
  entry = undefined;
  select(step[0][0]);
  form.dispatchEvent(new Event("input"));
  return before;
}

function onKey(event) {
  const { key, target, shiftKey } = event;
  if (event.altKey || event.isComposing) return;
  const letter = (event.ctrlKey || event.metaKey) && key.toLowerCase();
  const step = direction(event);
  if (letter === "z" || letter === "y") {
    finishEntry();
    const [from, to] = letter === "y" || shiftKey ? [undone, done] : [done, undone];
    if (from.length) to.push(write(from.pop()));
  } else if (key === "Escape") write([[target, entry.text]]);
  else if (key === "F2") edit(target);
  else if (step) select(neighbour(target, ...step) ?? target);
  else return;
  event.preventDefault();
}

function onMouse(event) {
  if (event.button || (entry?.field === event.target && entry.editing)) return;
  event.preventDefault();
  select(event.target);
  if (event.detail > 1) edit(event.target);
}

// Left to the browser, the two cells 100 and 200 would become the one number 100 200.
function onPaste(event) {
  if (!event.clipboardData.types.includes("text/plain")) return;
  event.preventDefault();
  const cells = event.clipboardData
    .getData("text/plain")
    .replace(/\r?\n$/, "")
    .split(/\r\n|\r|\n/)
    .flatMap((line, down) => line.split("\t").map((text, right) => [neighbour(event.target, down, right), text]));
  if (cells.some(([field]) => !field)) {
    alarm.textContent = form.dataset.noRoom;
    return;
  }
  finishEntry();
  done.push(write(cells));
  undone.length = 0;
}

if (sheet) {
  const inCell = (type, listener) =>
    sheet.addEventListener(type, (event) => event.target.matches("input") && listener(event));
  inCell("keydown", onKey);
  inCell("mousedown", onMouse);
  inCell("paste", onPaste);
  inCell("focusin", ({ target }) => entry?.field !== target && select(target));
  inCell("input", () => entry && (entry.editing = true));
  form.addEventListener("input", showNames);
  showNames();
  if (document.activeElement.matches(".sheet input")) select(document.activeElement);
}
