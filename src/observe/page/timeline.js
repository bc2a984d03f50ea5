// The timeline: where the time went, and when the compiler and the collector were at work.

function drawTimeline() {
  // Each lane is this wide in its own units, whatever its width on the screen.
  const WIDTH = 1000;
  const x = (time) => (WIDTH * time) / run.length;

  function mark(time, length, className, title, { top = 0, height = 1, onclick = null } = {}) {
    const size = { x: x(time), width: Math.max(x(length), 1), y: top, height };
    const rectangle = makeSvg("rect", { ...size, class: className }, makeSvg("title", {}, title));
    if (onclick) rectangle.classList.add("choosable");
    rectangle.onclick = onclick;
    return rectangle;
  }

  function lane(name, marks, className = "") {
    const picture = makeSvg("svg", { viewBox: `0 0 ${WIDTH} 1`, preserveAspectRatio: "none", class: className });
    picture.setAttribute("shape-rendering", "crispEdges");
    fill(picture, marks);
    return [make("span", {}, name), picture];
  }

  const samples = run.columns.flatMap((tally, index) => {
    let top = 1;
    return TIERS.filter((tier) => tally[tier]).map((tier) => {
      const height = tally[tier] / totalOf(tally);
      top -= height;
      return mark(index * run.step, run.step, tier, `${tier} at ${duration(index * run.step)}`, { top, height });
    });
  });

  const compilations = run.compilations.map((compilation, number) => {
    const length = (compilation.installed ?? compilation.begun) - compilation.begun;
    const title = `${compilation.name}, at ${duration(compilation.begun)}`;
    // Alternate rows keep neighbours apart.
    const look = { top: (number % 2) / 2, height: 0.45, onclick: () => showCompilation(number) };
    return mark(compilation.begun, length, "compiled", title, look);
  });

  const deoptimisations = run.guards.flatMap((guard) => {
    const title = `${run.compilations[guard.compilation].name}: ${guard.reason}, at ${placeText(usersPlace(guard.site))}`;
    const onclick = () => chooseLine(usersPlace(guard.site), guard.compilation);
    const units = new Set(guard.times.map((time) => Math.floor(x(time))));
    return [...units].map((unit) => mark((unit * run.length) / WIDTH, 0, "failure", title, { onclick }));
  });

  const collections = run.collections.map(({ time, length, count, isMajor }) => {
    const title = `${counted(count, "collection")}, ${duration(length)}${isMajor ? ", marking the old space" : ""}`;
    return mark(time, length, isMajor ? "major" : "runtime", title);
  });

  const ticks = [0, 0.25, 0.5, 0.75, 1].map((part) => make("span", {}, duration(part * run.length)));
  byId("timeline").replaceChildren(
    ...lane("time", samples, "tall"),
    ...lane("compilations", compilations),
    ...lane("deoptimisations", deoptimisations),
    ...lane("collections", collections),
    make("span", {}),
    make("div", { className: "axis" }, ...ticks),
  );
}
