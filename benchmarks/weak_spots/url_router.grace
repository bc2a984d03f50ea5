// Routes the requests of a web site by trying 600 regular expressions in turn.

import "regularExpression" as re

def scale = 220
def sections = ["books", "music", "films", "games", "tools", "toys", "plants", "maps", "shoes", "lamps"]
def endings = [‹\d+›, ‹[a-z]+(?:-[a-z]+)*›, ‹\w+\.(?:png|jpg)›]
def leaves = ["40213", "winter-sale", "cover_2.png", "index.php"]
var seed := 404

method below(limit) {
    seed := (seed * 48271) % 2147483647
    seed % limit
}

def routes = list.empty
for (1..20) do { shop ->
    for (sections) do { section ->
        for (endings) do { ending -> routes.add(re.fromString "^/shop{shop}/{section}/{ending}$") }
    }
}

method routeFor(path) {
    routes.keysAndValuesDo { number, route -> if (route.matches(path)) then { return number } }
    0
}

var missing := 0
var checksum := 0
repeat (scale * 100) times {
    def route = routeFor "/shop{below 20 + 1}/{sections.at(below 10 + 1)}/{leaves.at(below 4 + 1)}"
    if (route == 0) then { missing := missing + 1 }
    checksum := (checksum * 31 + route) % 1000003
}
print "{routes.size} routes, {missing} requests not found, checksum {checksum}"
