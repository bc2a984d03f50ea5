// Resolves the dependencies of projects against a registry of packages with semantic versions,
// backtracking on conflicts, and puts each solution in an order fit for installing.

def scale = 65

def TooHard = Exception.refine "TooHard"

var seed := 2010
method below(limit: Number) -> Number {
    seed := (seed * 16807) % 2147483647
    seed % limit
}
method oneOf(choices) { choices.at(below(choices.size) + 1) }

class version(x: Number, y: Number, z: Number) {
    def major is public = x
    def minor is public = y
    def patch is public = z
    method compare(other) -> Number {
        if (major != other.major) then { return major - other.major }
        if (minor != other.minor) then { return minor - other.minor }
        patch - other.patch
    }
    method asString -> String { "{major}.{minor}.{patch}" }
}

method parseVersion(text: String) {
    def parts = text.split ".".map { part -> part.asNumber } >> list
    version(parts.first, parts.second, parts.third)
}

class atLeast(lowest) {
    method allows(candidate) -> Boolean { candidate.compare(lowest) >= 0 }
}
class sameMajorAs(lowest) {
    inherit atLeast(lowest) alias isNewEnough(candidate) = allows(candidate)
    method allows(candidate) -> Boolean is override {
        (candidate.major == lowest.major) && { isNewEnough(candidate) }
    }
}
class sameMinorAs(lowest) {
    inherit sameMajorAs(lowest) alias isCompatible(candidate) = allows(candidate)
    method allows(candidate) -> Boolean is override {
        (candidate.minor == lowest.minor) && { isCompatible(candidate) }
    }
}

// The text is like "web-core ^1.4.0".
class requirement(text: String) {
    def words = text.split " "
    def name is public = words.first
    def bound = parseVersion(words.second.substringFrom 2)
    def range is public = match (words.second.first)
        case { "+" -> atLeast(bound) }
        case { "^" -> sameMajorAs(bound) }
        case { "~" -> sameMinorAs(bound) }
}

class release(number) needing(texts) {
    def version is public = number
    def needs is public = texts.map { text -> requirement(text) } >> list
}

def prefixes = ["web", "log", "test", "data", "crypt", "image", "net", "text", "time", "shell"]
def suffixes = ["core", "utils", "parser", "client", "types", "stream"]

class registry {
    def names = list.empty
    def releases = dictionary.empty

    method releasesOf(name: String) { releases.at(name) }

    method requirementOn(name: String) -> String {
        "{name} {oneOf "++++++^^^~"}{oneOf(releasesOf(name)).version}"
    }

    method someNames(count: Number) {
        if (names.isEmpty) then { set.empty } else { (1..count).map { _ -> oneOf(names) } >> set }
    }

    method publish(name: String) {
        def dependencies = someNames(below 4)
        def history = list.empty
        var number := version(1, 0, 0)
        repeat (4 + below 10) times {
            history.addFirst(release(number) needing(dependencies.map { on -> requirementOn(on) }))
            number := match (below 10)
                case { 0 -> version(number.major + 1, 0, 0) }
                case { 1 | 2 | 3 -> version(number.major, number.minor + 1, 0) }
                else { version(number.major, number.minor, number.patch + 1) }
        }
        names.add(name)
        releases.at(name) put(history)
    }
}

class resolverFor(index) {
    def chosen is public = dictionary.empty
    var attempts is readable := 0

    method satisfy(pending) -> Boolean {
        if (pending.isEmpty) then { return true }
        def rest = pending.copy
        def need = rest.removeFirst
        if (chosen.containsKey(need.name)) then {
            return need.range.allows(chosen.at(need.name).version) && { satisfy(rest) }
        }
        for (index.releasesOf(need.name)) do { candidate ->
            if (need.range.allows(candidate.version)) then {
                attempts := attempts + 1
                if (attempts > 400) then { TooHard.raise "gave up at {need.name}" }
                chosen.at(need.name) put(candidate)
                if (satisfy(rest.copy.addAllFirst(candidate.needs))) then { return true }
                chosen.removeKey(need.name)
            }
        }
        false
    }

    method visit(name: String) into(order) is confidential {
        if (order.contains(name)) then { return }
        chosen.at(name).needs.do { need -> visit(need.name) into(order) }
        order.add(name)
    }

    method lockFile -> String {
        def order = set.empty
        chosen.keys.sorted.do { name -> visit(name) into(order) }
        order.fold { text, name -> text ++ "{name}@{chosen.at(name).version}\n" } startingWith ""
    }
}

var solved := 0
var impossible := 0
var abandoned := 0
var tried := 0
var lockSize := 0
var outdated := 0
repeat (scale) times {
    def index = registry
    for (prefixes) do { start -> for (suffixes) do { end -> index.publish "{start}-{end}" } }
    repeat 100 times {
        def manifest = index.someNames(2 + below 4).map { name ->
            requirement(index.requirementOn(name))
        } >> list
        def resolver = resolverFor(index)
        try {
            if (resolver.satisfy(manifest)) then {
                solved := solved + 1
                lockSize := lockSize + resolver.lockFile.size
                resolver.chosen.keysAndValuesDo { name, choice ->
                    def newest = index.releasesOf(name).first.version
                    if (choice.version.compare(newest) < 0) then { outdated := outdated + 1 }
                }
            } else {
                impossible := impossible + 1
            }
        } catch { _: TooHard ->
            abandoned := abandoned + 1
        } finally {
            tried := tried + resolver.attempts
        }
    }
}
print "solved {solved}, impossible {impossible}, abandoned {abandoned}"
print "releases tried {tried}, held back {outdated}, size of lock files {lockSize}"
