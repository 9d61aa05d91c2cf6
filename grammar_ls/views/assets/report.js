/** The report as a host: its pages are in the file, and its place is in the address. */

/* global Workbench, keyOf, runOffline */

const pages = new Map();
for (const template of document.querySelectorAll("template[data-links]")) {
  for (const link of template.dataset.links.split(" ")) pages.set(keyOf(link), template);
}
const parserData = JSON.parse(document.getElementById("parser-data").textContent);

function withGapsMarked(template) {
  for (const link of template.content.querySelectorAll('a[href^="#view"]')) {
    if (!pages.has(keyOf(link.getAttribute("href")))) link.classList.add("absent");
  }
  return template.innerHTML;
}

const workbench = new Workbench(document.getElementById("workbench"), {
  page(key) {
    if (pages.has(key)) return withGapsMarked(pages.get(key));
    throw new Error("That page is not in this report. The workbench in the editor has them all.");
  },
  run: (method, sentence) => runOffline(parserData, method, sentence),
  showSource: (span) => workbench.go(`#view=source&at=${parseInt(span)}`),
  save(name, svg) {
    const link = document.createElement("a");
    link.href = URL.createObjectURL(new Blob([svg], { type: "image/svg+xml" }));
    link.download = name;
    link.click();
  },
  moved(link) {
    if (link !== location.hash)
      history[location.hash ? "pushState" : "replaceState"](null, "", link);
  },
});

async function showAddress() {
  await workbench.go(pages.has(keyOf(location.hash)) ? location.hash : "#view=overview");
}

window.addEventListener("popstate", showAddress);
void showAddress();
