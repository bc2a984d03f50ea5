// What browser.rs does in the explorer's page. The first message on the console is the verdict.

async function check(checks) {
  setTimeout(() => console.log("it did not finish"), 120_000);
  try {
    await started;
    await checks();
    console.log("passed");
  } catch (error) {
    console.log(`failed: ${error.message}`);
  }
}

function demand(truth, description) {
  if (!truth) throw new Error(description);
}

const all = (selector) => [...document.querySelectorAll(selector)];
const texts = (selector) => all(selector).map((element) => element.textContent);
const withText = (selector, text) => all(selector).find((element) => element.textContent.includes(text));

// A click may have to unpack a compilation, so this waits for its handler.
async function click(element) {
  demand(element, "there is nothing to click");
  await element.onclick();
}

function slideTo(pass) {
  byId("pass").value = pass;
  byId("pass").dispatchEvent(new Event("input"));
}

async function counterparts() {
  demand(texts("#source .row")[2].includes("%"), "the hot line has no share");
  demand(all("#timeline rect.compiled").length > 0, "the timeline is empty");
  await click(withText("#own-compilations .item", "roots(_)"));

  await click(all("#source .row")[2]);
  demand(withText("#graph .chosen", "float_sqrt"), "a line does not mark its nodes");
  demand(withText("#assembly .chosen", "sqrt") && withText("#clif .chosen", "sqrt"), "a line does not mark its code");
  demand(!withText("#graph .chosen", "input"), "a line marks the nodes of another");

  await click(all("#source .row")[0]);
  await click(withText("#assembly .row:not(.comment)", "sqrt"));
  demand(texts("#graph .chosen").length === 1 && withText("#graph .chosen", "float_sqrt"), "an instruction does not mark its node");
  demand(withText("#source .chosen", "method root(n)"), "an instruction does not mark its line");
  demand(withText("#source .related", "for (1..limit)"), "it does not mark the request that it was inlined for");

  const escape = shown.detail.passes.findIndex((pass) => pass.name === "escape");
  slideTo(escape);
  demand(withText("#graph .row.removed", "allocate point#"), "the pass `escape` is not shown to remove the point");
  slideTo(0);
  demand(withText("#graph .row:not(.removed)", "allocate point#") && !all("#graph .added").length, "the first graph is marked");
  demand(all("#graph path.back").length > 0, "the loop has no back edge");
  demand(withText("#calls tr", "root(_)").textContent.includes("inlined"), "the inlining is not listed");

  for (let pass = 0; pass < shown.detail.passes.length; pass++) {
    slideTo(pass);
    const boxes = all("#graph .block").map((block) => block.getBoundingClientRect());
    const overlap = (a, b) => a !== b && a.left < b.right && b.left < a.right && a.top < b.bottom && b.top < a.bottom;
    demand(!boxes.some((one) => boxes.some((other) => overlap(one, other))), `blocks overlap after pass ${pass}`);
  }
}

async function advice() {
  const findings = texts("#advice b").join("; ");
  demand(findings.includes("area(_) sees 14 classes"), findings);
  demand(findings.includes("A block is allocated on each turn"), findings);
  await click(withText("#advice .item", "A block is allocated"));
  demand(withText("#source .chosen", "kinds.at("), "the advice does not lead to its line");
  demand(withText("#calls tr", "looked up in a table"), "the reason for the call is not listed");
}

async function markup() {
  await click(all("#source .row")[2]);
  demand(withText("#calls tr", "<><>(_)"), "the name is not shown");
  demand(withText("#source .row", '<\/script><img src=x onerror="window.wasRun = true">'), "the comment is not shown");
  demand(withText("#graph .row", '"<img src=x>"'), "the string is not shown");
  demand(!all("img").length && !window.wasRun, "text has become markup");
}

async function many() {
  demand(all("#own-compilations .item").length >= 500, "some compilations are not listed");
  demand(!byId("library").open, "the library is not folded away");
  byId("filter").value = "m377(";
  byId("filter").dispatchEvent(new Event("input"));
  await click(all("#own-compilations .item")[0]);
  demand(withText("#graph .row", "377"), "its graph is not drawn");
  demand(all("#compilation .row").length < 500, "more than one is drawn");
}

async function nothingCompiled() {
  demand(withText("#graph .note", "Nothing was compiled"), "it does not say why it is empty");
  await click(all("#source .row")[0]);
  demand(withText("#source .chosen", "[].first"), "the source is not shown");
}
