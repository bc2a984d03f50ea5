// Finding one string in another, and the methods built on that. An index of 0 means "absent".

trait stringSearching {
    method startsWith(possiblePrefix: String) -> Boolean { primitive.stringStartsWith(self, possiblePrefix) }
    method endsWith(possibleSuffix: String) -> Boolean { primitive.stringEndsWith(self, possibleSuffix) }

    method indexOf(sought: String) startingAt(offset: Number) -> Number {
        primitive.stringIndexOf(self, sought, offset)
    }

    method indexOf(sought: String) startingAt(offset: Number) ifAbsent(action: Function0) -> Unknown {
        def index = primitive.stringIndexOf(self, sought, offset)
        if (index == 0) then { action.apply } else { index }
    }

    method lastIndexOf(sought: String) -> Number { primitive.stringLastIndexOf(self, sought, self.size + 1) }

    method lastIndexOf(sought: String) ifAbsent(action: Function0) -> Unknown {
        self.lastIndexOf(sought) startingAt(self.size + 1) ifAbsent(action)
    }

    method lastIndexOf(sought: String) startingAt(offset: Number) -> Number {
        primitive.stringLastIndexOf(self, sought, offset)
    }

    method lastIndexOf(sought: String) startingAt(offset: Number) ifAbsent(action: Function0) -> Unknown {
        def index = primitive.stringLastIndexOf(self, sought, offset)
        if (index == 0) then { action.apply } else { index }
    }

    method replace(sought: String) with(replacement: String) -> String {
        primitive.stringReplace(self, sought, replacement)
    }

    method split(separator: String) -> List⟦String⟧ { primitive.stringSplit(self, separator) }

    // As a stream reads them: each ends at "\n" or "\r\n", or else where the text does.
    method lines -> List⟦String⟧ is extension {
        def pieces = primitive.stringSplit(self, "\n")
        if (self.endsWith "\n") then { pieces.removeLast }
        pieces.keysAndValuesDo { index, line ->
            if (line.endsWith "\r") then { pieces.at(index) put(primitive.substring(line, 1, line.size - 1)) }
        }
        pieces
    }
}
