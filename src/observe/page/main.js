// Fills the lists on the left, connects the controls, and starts at the hottest line.

// What stands between backquotes is code.
const withCode = (text) => text.split("`").map((part, index) => (index % 2 ? make("code", {}, part) : part));

function listAdvice() {
  const item = ({ place, finding, remedy, compilation, share }) =>
    make(
      "button",
      { className: "item", onclick: () => chooseLine(place, compilation) },
      make("b", {}, ...withCode(finding)),
      make("small", {}, `${placeText(place)} takes ${percent(share * run.sampleCount) || "0%"} of the time. ${remedy}`),
    );
  // The costliest few are enough to start with, and leave the compilations in sight.
  const FIRST = 3;
  const items = run.advice.map(item);
  const more = make("details", {}, make("summary", {}, `${items.length - FIRST} more`), ...items.slice(FIRST));
  fill(byId("advice"), items.length ? items.slice(0, FIRST) : [note("Nothing stands out.")]);
  if (items.length > FIRST) byId("advice").append(more);
}

function listCompilations() {
  const item = (number) => {
    const { name, place, sampleCount, isReplaced } = run.compilations[number];
    const properties = {
      className: `item compilation ${isReplaced ? "replaced" : ""} ${shown?.number === number ? "chosen" : ""}`,
      title: placeText(place),
      number,
      onclick: () => chooseCompilation(number),
    };
    return make("button", properties, make("span", { className: "share" }, percent(sampleCount)), name, isReplaced ? " (replaced)" : null);
  };
  const wanted = byId("filter").value.toLowerCase();
  const numbers = hottestFirst().filter((number) => run.compilations[number].name.toLowerCase().includes(wanted));
  const library = numbers.filter((number) => isInLibrary(run.compilations[number].place));
  const own = numbers.filter((number) => !isInLibrary(run.compilations[number].place));
  fill(byId("own-compilations"), own.map(item));
  fill(byId("library-compilations"), library.map(item));
  byId("library").hidden = library.length === 0;
  byId("library").firstChild.textContent = `${library.length} of the library`;
}

async function chooseCompilation(number) {
  markSource(run.compilations[number].place);
  await showCompilation(number);
}

function connectTabs(id) {
  const tabs = [...byId(id).children];
  const choose = (chosen) => {
    for (const tab of tabs) {
      tab.classList.toggle("chosen", tab === chosen);
      byId(tab.dataset.shows).hidden = tab !== chosen;
    }
    byId("graph-tools").hidden = byId("graph").hidden;
    revealChosen(byId(chosen.dataset.shows));
  };
  for (const tab of tabs) tab.onclick = () => choose(tab);
  choose(tabs[0]);
}

function connectControls() {
  connectTabs("upper-tabs");
  connectTabs("lower-tabs");
  byId("filter").oninput = listCompilations;
  byId("zoom").oninput = () => byId("graph").firstChild?.style.setProperty("zoom", byId("zoom").value);
  byId("pass").oninput = () => {
    drawGraph(shown.detail, Number(byId("pass").value));
    markSelection({ scrolls: false });
  };
}

async function start() {
  run = await unpack("run");
  const program = run.files[0].path;
  document.title = `${program} · gracejit explore`;
  byId("title").textContent = program;
  const failures = run.guards.reduce((sum, guard) => sum + guard.count, 0);
  const counts = [counted(run.compilations.length, "compilation"), counted(failures, "deoptimisation")];
  byId("summary").textContent = [duration(run.length), counted(run.sampleCount, "sample"), ...counts].join(" · ");
  byId("statistics").textContent = run.statistics;

  drawTimeline();
  listAdvice();
  listCompilations();
  listFiles();
  connectControls();
  showFile(0);
  showNoCode(
    run.compilations.length
      ? "Choose a compilation on the left."
      : "Nothing was compiled. Code is compiled once it is hot, or at its second run with `--engine eager`.",
  );

  const first = hottestFirst().find((number) => !isInLibrary(run.compilations[number].place));
  if (first !== undefined) await chooseCompilation(first);
  const hottest = hottestPlace();
  if (hottest) await chooseLine(hottest);
}

const started = start();
