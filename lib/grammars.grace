// Executable grammars, after Gilad Bracha's "Executable Grammars in Newspeak".
//
// A grammar inherits `executableGrammar`, and declares each production as a `def`. The parts:
//   grammars/parsers    the combinators, which build a description of the language
//   grammars/recursion  finds the left recursion in a description
//   grammars/linker     turns a description into matchers
//   grammars/matchers   the small objects that do the parsing
//   grammars/growth     the matchers of left recursion
//   grammars/state      what one parse knows
//   grammars/report     the words for its failure

import "mirror" as mirror
import "grammars/parsers" as parsers
import "grammars/recursion" as recursion
import "grammars/report" as report
import "grammars/state" as state

// The text does not belong to the language. Its `data` has `position`, `line`, `column` and `expected`.
def ParseError: ExceptionKind is public = report.ParseError

// The grammar itself is at fault.
def GrammarError: ExceptionKind is public = recursion.GrammarError

type Parser = parsers.Parser
type Token = state.Token

// Every production is a forward reference until its own initialiser runs, so productions can use
// each other in any order. A reference is to the field, not to the method that reads it, so a
// subclass's method can wrap the aliased field without wrapping itself.
class executableGrammar {
    use mirror.separateFields

    def grammarProductions = parsers.bindProductionsOf(self) skipping { comment | whitespace }

    method char(character: String) -> Parser { charBetween(character) and(character) }

    method charBetween(low: String) and(high: String) -> Parser {
        def label = if (low == high) then { low.asDebugString } else { "{low.asDebugString}..{high.asDebugString}" }
        parsers.characters [codeOf(low), codeOf(high)] labelled [label] in(grammarProductions)
    }

    method charIn(choices: String) -> Parser {
        parsers.characters(boundsOf(choices)) labelled ["one of {choices.asDebugString}"] in(grammarProductions)
    }

    method charNotIn(excluded: String) -> Parser {
        def bounds = gapsBetween(boundsOf(excluded))
        parsers.characters(bounds) labelled ["any but {excluded.asDebugString}"] in(grammarProductions)
    }

    method anyChar -> Parser { parsers.characters(gapsBetween []) labelled ["any character"] in(grammarProductions) }
    method literal(text: String) -> Parser { parsers.literal(text) in(grammarProductions) }
    method endOfInput -> Parser { parsers.endOfInputIn(grammarProductions) }

    // These four are defaults that a grammar may redefine. Tokens skip `whitespace` and `comment`.
    method letter -> Parser { parsers.characters [65, 90, 97, 122] labelled ["letter"] in(grammarProductions) }
    method digit -> Parser { parsers.characters [48, 57] labelled ["digit"] in(grammarProductions) }
    method whitespace -> Parser { charIn " \t\n\r" }
    method comment -> Parser { parsers.characters [] labelled [] in(grammarProductions) }

    // Skips white space and comments, accepts what `body` accepts, and answers a Token.
    method tokenFor(body: Parser) -> Parser { parsers.token(body) in(grammarProductions) }
    method tokenFromChar(character: String) -> Parser { tokenFor(char(character)) }
    method tokenFromSymbol(symbol: String) -> Parser { tokenFor(literal(symbol)) }

    // A token for a whole word: `keyword "if"` does not accept the start of `iffy`.
    method keyword(word: String) -> Parser {
        def wordCharacter = parsers.characters [48, 57, 65, 90, 95, 95, 97, 122] labelled [] in(grammarProductions)
        tokenFor(literal(word).notFollowedBy(wordCharacter))
    }

    // The levels go from the loosest to the tightest. Each is a collection of operators, which
    // associate to the left, or else the result of `rightAssociative(_)`. An operator is a symbol or
    // a parser. Each operation gives [left, operator, right], or what a `wrapper` makes of those three.
    method binaryOperators(levels: Collection) on(operand: Parser) -> Parser {
        def table = levels.map { level ->
            def isRight = Binding.matches(level)
            (choiceOf(if (isRight) then { level.value } else { level }) in(self)) :: isRight
        }
        parsers.operatorTable(list(table)) on(operand) combining { left, operator, right ->
            [left, operator, right]
        }
    }

    method rightAssociative(operators: Collection) -> Binding { "right"::operators }
}

// Longer symbols go first, so that "<" does not hide "<=".
method choiceOf(operators) in(grammar) is confidential {
    if (operators.isEmpty) then { GrammarError.raise "a level of operators is empty" }
    def lengthOf = { each -> if (String.matches(each)) then { each.size } else { 0 } }
    def ordered = list(operators).sortBy { a, b -> lengthOf.apply(b) - lengthOf.apply(a) }
    def choices = list(ordered.map { each ->
        if (String.matches(each)) then { grammar.tokenFromSymbol(each) } else { each }
    })
    def first = choices.removeFirst
    choices.fold { choice, each -> choice | each } startingWith(first)
}

method codeOf(character) is confidential {
    if (String.matches(character).not || { character.size ≠ 1 }) then {
        GrammarError.raise "{character.asDebugString} is not one character"
    }
    character.ord
}

// A set of characters is a flat list of the lowest and highest code point of each of its ranges.
method boundsOf(characters) is confidential {
    def bounds = list.empty
    list(characters.map { each -> each.ord }).sort.do { code -> bounds.add(code).add(code) }
    bounds
}

method gapsBetween(sortedBounds) is confidential {
    def gaps = list.with 0
    sortedBounds.keysAndValuesDo { index, code -> gaps.add(if (index.isOdd) then { code - 1 } else { code + 1 }) }
    gaps.add 0x10FFFF
}
