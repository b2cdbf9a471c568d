// The table behaves as a spreadsheet does: arrows and Enter move, and a block of cells can be pasted.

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

const sheet = form.querySelector(".sheet");

sheet?.addEventListener("keydown", (event) => {
  const step = event.target.matches("input") && !event.altKey && !event.isComposing && direction(event);
  if (!step) return;
  event.preventDefault();
  const next = neighbour(event.target, ...step);
  next?.focus();
  next?.select();
});

// Left to the browser, the two cells 100 and 200 would become the one number 100 200.
sheet?.addEventListener("paste", (event) => {
  const text = event.clipboardData.getData("text/plain").replace(/\r?\n$/, "");
  if (!event.target.matches("input") || !/[\t\r\n]/.test(text)) return;
  event.preventDefault();
  const cells = text
    .split(/\r\n|\r|\n/)
    .flatMap((line, down) => line.split("\t").map((value, right) => [neighbour(event.target, down, right), value]));
  if (cells.some(([field]) => !field)) {
    alarm.textContent = form.dataset.noRoom;
    return;
  }
  for (const [field, value] of cells) field.value = value;
  form.dispatchEvent(new Event("input"));
});
