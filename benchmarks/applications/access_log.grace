// Parses a web server's access log with regular expressions, and totals the traffic by route and by hour.

import "regularExpression" as re

def scale = 45

var seed := 2024
method below(limit) {
    seed := (seed * 16807) % 2147483647
    seed % limit
}
method oneOf(choices) { choices.at(below(choices.size) + 1) }

def verbs = ["GET", "GET", "GET", "POST", "PUT", "DELETE"]
def sections = ["users", "orders", "articles", "images", "search"]
def statuses = [200, 200, 200, 200, 301, 304, 404, 500]
def agents = ["Mozilla/5.0 (X11; Linux) Firefox/128.0", "curl/8.5.0", "ExampleBot/2.1", "Mozilla/5.0 Safari/605.1"]

method logLine {
    def client = "10.0.{below 8}.{below 250}"
    def time = "{10 + below 14}:{10 + below 50}:{10 + below 50}"
    var path := "/{oneOf(sections)}/{below 5000}"
    if (below 3 == 0) then { path := path ++ "?page={below 20}&size={below 100}" }
    def request = "{oneOf(verbs)} {path} HTTP/1.1"
    def line = "{client} - - [12/Mar/2024:{time}] \"{request}\" {oneOf(statuses)} {below 9000} \"{oneOf(agents)}\""
    if (below 40 == 0) then { line.substringFrom 1 to 50 } else { line }
}

def entryFormat = re.fromString ‹^(\S+) - - \[[^:]+:(\d\d):[^\]]+\] "(\w+) (\S+) [^"]*" (\d{3}) (\d+) "([^"]*)"$›
def sectionFormat = re.fromString ‹^/[a-z]+›
def parameterFormat = re.fromString ‹[?&](\w+)=(\d+)›
def robotFormat = re.fromString ‹bot|curl|spider› modifiers "i"

def bytesByRoute = dictionary.empty
def errorsByHour = dictionary.empty
def parameterTotals = dictionary.empty
def visitors = set.empty
var malformed := 0

method increase(table, key, amount) {
    table.at(key) put(table.at(key) ifAbsent { 0 } + amount)
}

method record(line) {
    def found = entryFormat.allMatches(line)
    if (found.isEmpty) then {
        malformed := malformed + 1
        return
    }
    def entry = found.first
    def path = entry.group 4
    def section = sectionFormat.firstMatchingString(path) ifNone { "/" }
    increase(bytesByRoute, "{entry.group 3} {section}", entry.group(6).asNumber)
    if (entry.group(5).asNumber >= 400) then { increase(errorsByHour, entry.group 2, 1) }
    for (parameterFormat.separateMatches(path)) do { parameter ->
        increase(parameterTotals, parameter.group 1, parameter.group(2).asNumber)
    }
    if (!robotFormat.matches(entry.group 7)) then { visitors.add(entry.group 1) }
}

method topThree(table) {
    def ranked = (table.bindings >> list).sortBy { a, b -> b.value - a.value }
    var text := ""
    for (1..min(3, ranked.size)) do { rank -> text := text ++ " {ranked.at(rank).key}={ranked.at(rank).value}" }
    text
}

repeat (scale * 5000) times { record(logLine) }

print "visitors {visitors.size}, malformed {malformed}"
print "routes{topThree(bytesByRoute)}"
print "errors{topThree(errorsByHour)}"
print "parameters{topThree(parameterTotals)}"
