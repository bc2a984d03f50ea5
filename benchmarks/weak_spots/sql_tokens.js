// Splits SQL scripts into tokens, each time matching the front of the text and trimming what is left.

const scale = 220;
const rules = [
  { kind: "keyword", pattern: /^(?:select|from|where|and|or)\b/ },
  { kind: "name", pattern: /^[a-z_]\w*/ },
  { kind: "number", pattern: /^\d+(?:\.\d+)?/ },
  { kind: "text", pattern: /^'[^']*'/ },
  { kind: "symbol", pattern: /^(?:<=|>=|[=<>,;*])/ },
];

function scriptFor(branch) {
  let script = "";
  for (let n = 1; n <= 600; n++) {
    script += `select title, price * ${n % 9}.5 from shelf_${branch}\n`;
    script += `  where year >= ${1400 + n} and author = 'Author ${n * branch}';\n`;
  }
  return script;
}

function firstTokenOf(source) {
  for (const { kind, pattern } of rules) {
    const found = pattern.exec(source);
    if (found) return { kind, lexeme: found[0] };
  }
  throw new Error(`no token begins with ${source[0]}`);
}

const counts = new Map();
let characters = 0;
for (let branch = 1; branch <= scale; branch++) {
  let rest = scriptFor(branch).trim();
  while (rest !== "") {
    const { kind, lexeme } = firstTokenOf(rest);
    counts.set(kind, (counts.get(kind) ?? 0) + 1);
    characters += lexeme.length;
    rest = rest.slice(lexeme.length).trim();
  }
}
for (const [kind, count] of counts) console.log(`${kind}: ${count}`);
console.log(`${characters} characters in tokens`);
