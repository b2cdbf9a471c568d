// A report's frame takes its full height, so that the page has one scroll bar. The dock never hides the focus.

const frame = form.querySelector("iframe");

function fitFrame() {
  const report = frame.contentDocument;
  if (!report?.body || report.URL === "about:blank") return;
  report.body.style.padding = "1rem 0";
  new ResizeObserver(() => {
    requestAnimationFrame(() => (frame.style.height = `${report.documentElement.offsetHeight + 2}px`));
  }).observe(report.body);
  form.querySelector("[data-until-loaded]")?.remove();
  completeFiles();
}

// Some files are known only once the report is worked out. Links that are there already stay, and keep the focus.
async function completeFiles() {
  const source = form.querySelector("[data-all-files]");
  if (!source) return;
  source.remove();
  const text = await fetch(source.dataset.allFiles).then((response) => response.text(), () => "");
  const list = form.querySelector(".files-singly");
  const known = [...list.children].map((link) => link.textContent);
  for (const link of new DOMParser().parseFromString(text, "text/html").querySelectorAll(".files-singly a")) {
    if (!known.includes(link.textContent)) list.append(link, " ");
  }
}

if (frame) {
  frame.addEventListener("load", fitFrame);
  if (frame.contentDocument?.readyState === "complete") fitFrame();
}

const dock = form.querySelector(".dock");
new ResizeObserver(() => {
  document.documentElement.style.scrollPaddingBottom = `${dock.offsetHeight + 30}px`;
  if (document.activeElement.matches(".trial input")) document.activeElement.scrollIntoView({ block: "nearest" });
}).observe(dock);

form.querySelector(".presets")?.addEventListener("change", ({ target }) => {
  if (target.name === "base") target.closest(".preset").scrollIntoView({ block: "nearest" });
});
