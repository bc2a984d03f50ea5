// The source, with each line's share of the time.

let shownFile = null;

const linesOf = (file) => (file.lines ??= file.text.split(/[\n\u2028]/));
const samplesIn = (file) => Object.values(file.tallies).reduce((sum, tally) => sum + totalOf(tally), 0);

function listFiles() {
  const options = (isLibrary) =>
    run.files
      .map((file, number) => ({ file, number }))
      .filter(({ file }) => file.isLibrary === isLibrary)
      .sort((one, other) => samplesIn(other.file) - samplesIn(one.file))
      .map(({ file, number }) => make("option", { value: number }, `${file.path}  ${percent(samplesIn(file))}`));
  byId("files").replaceChildren(...options(false), make("optgroup", { label: "The library" }, ...options(true)));
  byId("files").onchange = (event) => showFile(Number(event.target.value));
}

function showFile(number) {
  if (number === shownFile) return;
  shownFile = number;
  byId("files").value = number;
  const file = run.files[number];
  const most = Object.values(file.tallies).reduce((most, tally) => Math.max(most, totalOf(tally)), 1);
  const advised = new Set(run.advice.filter(({ place }) => place.file === number).map(({ place }) => place.line));

  const row = (text, index) => {
    const line = index + 1;
    const tally = file.tallies[line];
    const tiers = TIERS.filter((tier) => tally?.[tier]);
    const parts = tiers.map((tier) => make("span", { className: tier, style: `width: ${(100 * tally[tier]) / most}%` }));
    const title = tiers.map((tier) => `${percent(tally[tier])} ${tier}`).join(", ");
    return make(
      "div",
      { className: "row", onclick: () => chooseLine({ file: number, line }) },
      make("span", { className: "gutter", title }, tally ? percent(totalOf(tally)) : ""),
      make("span", { className: "meter", title }, ...parts),
      make("span", { className: advised.has(line) ? "gutter advised" : "gutter" }, String(line)),
      text,
    );
  };
  fillLazily(byId("source"), linesOf(file).map(row));
  byId("source").scrollTop = 0;
}

// Marks `place`, and more faintly the other places of its chain. The bar below links to all of them.
function markSource(place, chain = [place]) {
  showFile(place.file);
  const rows = byId("source").querySelectorAll(".row");
  for (const row of byId("source").querySelectorAll(".chosen, .related")) row.classList.remove("chosen", "related");
  for (const other of chain.filter((other) => other.file === place.file)) {
    rows[other.line - 1]?.classList.add(samePlace(other, place) ? "chosen" : "related");
  }
  reveal(rows[place.line - 1]);

  const link = (other) => make("button", { className: "link", onclick: () => markSource(other, chain) }, placeText(other));
  byId("trail").replaceChildren(...chain.flatMap((other, index) => (index ? ["inlined at", link(other)] : [link(other)])));
}

// The line of the program's own that took the most time, if any took some.
function hottestPlace() {
  const places = run.files.flatMap((file, number) =>
    Object.entries(file.isLibrary ? {} : file.tallies).map(([line, tally]) => ({ file: number, line: Number(line), tally })),
  );
  return places.sort((one, other) => totalOf(other.tally) - totalOf(one.tally))[0];
}
