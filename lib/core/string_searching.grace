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
        def pieces = self.split(sought)
        var text := pieces.at(1) ifAbsent { "" }
        for (2..pieces.size) do { index -> text := text ++ replacement ++ pieces.at(index) }
        text
    }

    method split(separator: String) -> List⟦String⟧ {
        if ((separator == "") || (self == "")) then { return listOf(self) }
        def pieces = primitive.newList
        var start := 1
        var found := primitive.stringIndexOf(self, separator, 1)
        while { found > 0 } do {
            pieces.add(self.substringFrom(start) to(found - 1))
            start := found + separator.size
            found := primitive.stringIndexOf(self, separator, start)
        }
        pieces.add(self.substringFrom(start))
    }
}
