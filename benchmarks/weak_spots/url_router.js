// Routes the requests of a web site by trying 600 regular expressions in turn.

const scale = 220;
const sections = ["books", "music", "films", "games", "tools", "toys", "plants", "maps", "shoes", "lamps"];
const endings = ["\\d+", "[a-z]+(?:-[a-z]+)*", "\\w+\\.(?:png|jpg)"];
const leaves = ["40213", "winter-sale", "cover_2.png", "index.php"];
let seed = 404;

function below(limit) {
  seed = (seed * 48271) % 2147483647;
  return seed % limit;
}

const routes = [];
for (let shop = 1; shop <= 20; shop++) {
  for (const section of sections) {
    for (const ending of endings) routes.push(new RegExp(`^/shop${shop}/${section}/${ending}$`));
  }
}

const routeFor = (path) => routes.findIndex((route) => route.test(path)) + 1;

let missing = 0;
let checksum = 0;
for (let i = 0; i < scale * 100; i++) {
  const route = routeFor(`/shop${below(20) + 1}/${sections[below(10)]}/${leaves[below(4)]}`);
  if (route === 0) missing++;
  checksum = (checksum * 31 + route) % 1000003;
}
console.log(`${routes.length} routes, ${missing} requests not found, checksum ${checksum}`);
