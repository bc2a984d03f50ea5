// Deals five-card poker to four players, and ranks their hands with map, filter and fold.

def scale = 48

class card(number, symbol) {
    def rank is public = number
    def suit is public = symbol
}

def deck = list.empty
["♠", "♥", "♦", "♣"].do { suit -> deck.addAll((2..14).map { rank -> card(rank, suit) }) }

// Wichmann and Hill's generator.
def streams = list [101, 202, 303]
method fraction {
    streams.at 1 put((streams.first * 171) % 30269)
    streams.at 2 put((streams.second * 172) % 30307)
    streams.at 3 put((streams.third * 170) % 30323)
    (streams.first / 30269 + streams.second / 30307 + streams.third / 30323) % 1
}

method shuffle(cards) {
    cards.size.downTo(2).do { index ->
        def other = (fraction * index).floor + 1
        def held = cards.at(index)
        cards.at(index) put(cards.at(other))
        cards.at(other) put(held)
    }
}

method tally(items) {
    items.fold { counts, each -> counts.at(each) put(counts.at(each) ifAbsent { 0 } + 1) }
        startingWith(dictionary.empty)
}

def categories = ["high card", "pair", "two pairs", "three of a kind", "straight", "flush", "full house",
    "four of a kind", "straight flush"]

method score(hand) {
    def groups = tally(hand.map { each -> each.rank }).bindings.sortedBy { a, b ->
        if (a.value == b.value) then { b.key - a.key } else { b.value - a.value }
    }
    def ranks = groups.map { group -> group.key } >> sequence
    def shape = groups.fold { text, group -> text ++ group.value } startingWith ""
    def isFlush = hand.allSatisfy { each -> each.suit == hand.first.suit }
    def isStraight = (ranks.size == 5) && { (ranks.first - ranks.last) == 4 }
    def category = match (shape)
        case { "41" -> 8 }
        case { "32" -> 7 }
        case { "311" -> 4 }
        case { "221" -> 3 }
        case { "2111" -> 2 }
        else {
            if (isFlush && isStraight) then { 9 } elseif { isFlush } then { 6 } elseif { isStraight } then { 5 }
                else { 1 }
        }
    category * 1000000 + ranks.fold { sum, rank -> sum * 15 + rank } startingWith 0
}

method playRound {
    shuffle(deck)
    def scores = (0..3).map { seat -> (1..5).map { place -> deck.at(seat * 5 + place) } >> list }
        .map { hand -> score(hand) } >> list
    def best = scores.fold { a, b -> max(a, b) } startingWith 0
    scores.indices.filter { seat -> scores.at(seat) == best }.first :: best
}

def results = (1..(scale * 1000)).map { _ -> playRound } >> list
def wins = tally(results.map { each -> each.key })
def winningHands = tally(results.map { each -> categories.at((each.value / 1000000).floor) })

print((1..4).fold { text, seat -> "{text} {wins.at(seat)}" } startingWith "wins")
categories.filter { name -> winningHands.containsKey(name) }.do { name -> print "{name}: {winningHands.at(name)}" }
print "checksum {results.fold { sum, each -> (sum * 3 + each.value) % 1000003 } startingWith 0}"
