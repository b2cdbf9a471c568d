// The bar below the page: progress, trouble, and the licences.

const byId = (id) => document.getElementById(id);
const PATIENCE = 600; // milliseconds before work is announced

function tell(text) {
  byId("trouble").textContent = text;
}

// Shows progress while `work` runs. It can report its stage and, where that is known, the share that is done.
async function withProgress(work) {
  const [busy, began] = [byId("busy"), performance.now()];
  const timer = setInterval(() => {
    byId("seconds").textContent = `${Math.round((performance.now() - began) / 1000)} s`;
    busy.hidden = false;
  }, PATIENCE);
  try {
    return await work((stage, share) => {
      byId("doing").textContent = word(stage);
      if (share === undefined) busy.querySelector("progress").removeAttribute("value");
      else busy.querySelector("progress").value = share;
    });
  } finally {
    clearInterval(timer);
    busy.hidden = true;
  }
}

byId("about").addEventListener("click", () => byId("licences").showModal());
