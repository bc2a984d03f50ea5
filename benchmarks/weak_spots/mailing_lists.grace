// Chooses the readers of each newsletter by the union, intersection and difference of sets of addresses.

def scale = 320
def addresses = (1..6000).map { n -> "reader{n}@example.org" } >> list
var seed := 1971

method drawFrom(choices) {
    seed := (seed * 69621) % 2147483647
    choices.at((seed % choices.size) + 1)
}

method sampleOf(draws) {
    def members = set.empty
    repeat (draws) times { members.add(drawFrom(addresses)) }
    members
}

def topics = (1..30).map { n -> sampleOf(200 + n * 30) } >> list
def confirmed = sampleOf 12000
def onHoliday = sampleOf 900
def atHome = confirmed -- onHoliday
var sent := 0
var shared := 0
var safePanels := 0
repeat (scale * 10) times {
    def lead = drawFrom(topics)
    def feature = drawFrom(topics)
    def readers = (lead ++ feature) -- onHoliday
    sent := sent + readers.size
    shared := shared + (lead ** feature).size
    def panel = confirmed ** sampleOf 8
    if (panel.isSubset(atHome)) then { safePanels := safePanels + 1 }
}
print "{sent} letters sent, {shared} to readers of both topics, {safePanels} panels at home"
