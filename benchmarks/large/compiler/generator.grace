// Makes pseudo-random source programs. They are valid, unless faults are asked for.

import "text" as text

def words = ["alpha", "total", "item", "count", "left", "node", "width", "key", "rest", "mark"]
def valueTypes = ["int", "int", "int", "bool", "string", "[int]", "Pair", "Colour"]
def colours = ["Red", "Green", "Blue"]

class randomSource(seed) {
    var state := ((seed * 7919) + 104729) % 2147483647
    method below(limit: Number) -> Number {
        state := (state * 48271) % 2147483647
        state % limit
    }
    method oneIn(odds) { below(odds) == 0 }
    method pick(choices) { choices.at(below(choices.size) + 1) }
}

class local(name', typeName', isWritable') {
    def name is public = name'
    def typeName is public = typeName'
    def isWritable is public = isWritable'
}

class routineSketch(name', parameterTypes', typeName') {
    def name is public = name'
    def parameterTypes is public = parameterTypes'
    def typeName is public = typeName'
}

class expressionMaker(seed, isFaulty) {
    def random = randomSource(seed)
    def locals = list.empty
    def routines = list.empty

    method expression(wanted: String, depth: Number) -> String {
        if (isFaulty && { random.oneIn 60 }) then { return faultyExpression }
        if ((depth ≤ 0) || { random.oneIn 5 }) then { return leaf(wanted) }
        if (random.oneIn 7) then { return callGiving(wanted, depth - 1) }
        if (random.oneIn 14) then { return choice(wanted, depth - 1) }
        match (wanted)
            case { "int" -> intExpression(depth - 1) }
            case { "bool" -> boolExpression(depth - 1) }
            case { "string" -> stringExpression(depth - 1) }
            else { construction(wanted, depth - 1) }
    }
    method faultyExpression {
        random.pick ["missing", "(1 + true)", "(#7)", "Colour::Mauve", "\"a\".size", "twice(1, 2)"]
    }
    method leaf(wanted) {
        def candidates = locals.filter { each -> each.typeName == wanted } >> list
        if (candidates.isEmpty || { random.oneIn 4 }) then { return construction(wanted, 0) }
        random.pick(candidates).name
    }
    method construction(wanted, depth) {
        match (wanted)
            case { "int" -> "{random.below 20}" }
            case { "bool" -> random.pick ["true", "false"] }
            case { "string" -> "\"{random.pick(words)}\"" }
            case { "Colour" -> "Colour::{random.pick(colours)}" }
            case { "[int]" -> "[{expressions(["int", "int", "int"], depth)}]" }
            else { "new Pair(code: {expression("int", depth)}, tag: {leaf "string"})" }
    }
    method expressions(wantedTypes, depth) {
        text.commas(wantedTypes.map { each -> expression(each, depth) })
    }
    method callGiving(wanted, depth) {
        def candidates = routines.filter { each -> each.typeName == wanted } >> list
        if (candidates.isEmpty) then { return leaf(wanted) }
        def callee = random.pick(candidates)
        "{callee.name}({expressions(callee.parameterTypes, depth)})"
    }
    method choice(wanted, depth) {
        def condition = expression("bool", depth)
        "({condition} ? {expression(wanted, depth)} : {expression(wanted, depth)})"
    }
    method infix(marks, wanted, depth) {
        def left = expression(wanted, depth)
        "({left} {random.pick(marks)} {expression(wanted, depth)})"
    }
    method intExpression(depth) {
        match (random.below 12)
            case { 0 -> "(-{expression("int", depth)})" }
            case { 1 -> "(#{expression(random.pick ["string", "[int]"], depth)})" }
            case { 2 -> "{leaf "[int]"}[{expression("int", depth)}]" }
            case { 3 -> "{expression("Pair", depth)}.code" }
            case { 4 -> "twice(double, {expression("int", depth)})" }
            else { infix(["+", "+", "-", "*", "/", "%"], "int", depth) }
    }
    method boolExpression(depth) {
        match (random.below 7)
            case { 0 -> "(!{expression("bool", depth)})" }
            case { 1 | 2 -> infix(["&&", "||"], "bool", depth) }
            case { 3 -> infix(["==", "!="], random.pick ["int", "string", "Colour"], depth) }
            else { infix(["<", "<=", ">", ">="], "int", depth) }
    }
    method stringExpression(depth) {
        match (random.below 4)
            case { 0 -> "(${expression("int", depth)})" }
            case { 1 -> "{expression("Pair", depth)}.tag" }
            else { infix(["~"], "string", depth) }
    }
}

class programMaker(seed', isFaulty') {
    inherit expressionMaker(seed', isFaulty')
    def out = text.writer
    var nameCount := 0
    var loopDepth := 0
    var returnTypeName := "int"

    method newName {
        nameCount := nameCount + 1
        "{random.pick(words)}{nameCount}"
    }
    method scoped(action) {
        def outerCount = locals.size
        action.apply
        while { locals.size > outerCount } do { locals.removeLast }
    }
    method braced(heading) around(action) {
        out.write "{heading} \{"
        out.indented { scoped(action) }
        out.write "\}"
    }
    method someStatements(depth) { repeat (1 + random.below 3) times { statement(depth) } }
    method section(heading, depth) { braced(heading) around { someStatements(depth) } }
    method loopSection(heading, depth) {
        loopDepth := loopDepth + 1
        section(heading, depth)
        loopDepth := loopDepth - 1
    }
    method statement(depth) {
        if ((depth ≤ 0) || { random.below 5 < 3 }) then { return simpleStatement }
        match (random.below 9)
            case { 0 -> loopSection("while {expression("bool", 2)}", depth - 1) }
            case { 1 -> doLoop(depth - 1) }
            case { 2 -> countedLoop("for", "{leaf "int"} .. {expression("int", 1)}", depth - 1) }
            case { 3 -> countedLoop("each", expression("[int]", 1), depth - 1) }
            case { 4 -> switchStatement(depth - 1) }
            case { 5 -> section("", depth - 1) }
            else { ifStatement(depth - 1) }
    }
    method simpleStatement {
        match (random.below 12)
            case { 0 | 1 | 2 | 3 -> declaration }
            case { 4 -> out.write "print({expressions(["string", random.pick(valueTypes)], 2)});" }
            case { 5 -> out.write "assert {expression("bool", 2)};" }
            case { 6 -> out.write "{callGiving("int", 2)}; // for its effect" }
            case { 7 -> earlyExit }
            case { 8 -> out.write "{leaf "Pair"}.code += {expression("int", 2)};" }
            else { assignment }
    }
    method declaration {
        def declared = local(newName, random.pick(valueTypes), random.oneIn 2)
        def initial = expression(declared.typeName, 3)
        if (declared.isWritable) then {
            out.write "var {declared.name}: {declared.typeName} = {initial};"
        } else {
            out.write "let {declared.name} = {initial};"
        }
        locals.add(declared)
    }
    method assignment {
        def candidates = locals.filter { each -> each.isWritable } >> list
        if (candidates.isEmpty) then { return declaration }
        def target = random.pick(candidates)
        if (target.typeName == "[int]") then {
            out.write "{target.name}[{leaf "int"}] = {expression("int", 2)};"
        } else {
            out.write "{target.name} = {expression(target.typeName, 3)};"
        }
    }
    method returnStatement { out.write "return {expression(returnTypeName, 2)};" }
    method earlyExit {
        braced "if {expression("bool", 2)}" around {
            if (loopDepth > 0) then {
                out.write(random.pick ["break;", "continue;"])
            } else {
                returnStatement
            }
        }
    }
    method ifStatement(depth) {
        section("if {expression("bool", 2)}", depth)
        if (random.oneIn 2) then { section("else", depth) }
    }
    method doLoop(depth) {
        loopSection("do", depth)
        out.write "while {expression("bool", 2)};"
    }
    method countedLoop(keyword, over, depth) {
        scoped {
            locals.add(local(newName, "int", false))
            loopSection("{keyword} {locals.last.name} in {over}", depth)
        }
    }
    method switchStatement(depth) {
        def wanted = random.pick ["int", "Colour", "string"]
        braced "switch {expression(wanted, 1)}" around {
            repeat (1 + random.below 3) times { section("case {construction(wanted, 0)}", depth) }
            if (random.oneIn 2) then { section("else", depth) }
        }
    }
    method functionDeclaration {
        def name = newName
        returnTypeName := random.pick(valueTypes)
        scoped {
            repeat (1 + random.below 3) times {
                locals.add(local(newName, random.pick(valueTypes), false))
            }
            def formals = text.commas(locals.map { each -> "{each.name}: {each.typeName}" })
            def formalTypes = locals.map { each -> each.typeName } >> list
            braced "fn {name}({formals}) -> {returnTypeName}" around {
                repeat (3 + random.below 4) times { statement 2 }
                returnStatement
            }
            routines.add(routineSketch(name, formalTypes, returnTypeName))
        }
    }
    method generate -> String {
        out.write "enum Colour \{ {text.commas(colours)} \}"
        out.write "record Pair \{ code: int, tag: string \}"
        out.write "fn double(n: int) -> int \{ return n * 2; \}"
        out.write "fn twice(f: (int) -> int, n: int) -> int \{ return f(f(n)); \}"
        repeat (3 + random.below 3) times { functionDeclaration }
        out.contents
    }
}
