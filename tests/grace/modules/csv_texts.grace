import "csv" as csv
import "io" as io
import "random" as random

method show(rows) { print(rows.map { row -> row.map { each -> each.asDebugString }.joinedBy " " }.joinedBy " / ") }
method rowsOf(text) { show(csv.parse(text)) }

rowsOf "a,b\r\n1,\"x,\r\n\"\"y\"\"\"\r\n"   // expect: "a" "b" / "1" "x,\r\n\"y\""
rowsOf "\uFEFFa,\n\n,\r\"\"\rlast,"         // expect: "a" "" /  / "" "" / "" / "last" ""
rowsOf "5\" disk, b , \"c,d\" ,e"           // expect: "5\" disk" " b " "c,d" "e"
print(csv.parse "")                         // expect: list []

// The separator is the one that makes a table.
rowsOf "name;price\nfig;1,5\nyam;2"         // expect: "name" "price" / "fig" "1,5" / "yam" "2"
rowsOf "1,5;2,5\n3,5;4,5"                   // expect: "1,5" "2,5" / "3,5" "4,5"
rowsOf "Sales, 2024\na\tb\n1\t2"            // expect: "Sales, 2024" / "a" "b" / "1" "2"
rowsOf "\"a\";\"b,c\"\n1;2"                 // expect: "a" "b,c" / "1" "2"
rowsOf "id,tags\n1,a;b;c\n2,d;e;f"          // expect: "id" "tags" / "1" "a;b;c" / "2" "d;e;f"
rowsOf "1,\"a;b\"\n2,\"c;d\""               // expect: "1" "a;b" / "2" "c;d"
rowsOf "note\na;b\nc"                       // expect: "note" / "a;b" / "c"
rowsOf "sep=|\r\na|b,c"                     // expect: "a" "b,c"
show(csv.parse "a;b,c" separatedBy ",")     // expect: "a;b" "c"

print(csv.parseRecords "\n name , age,,\nAnn, 34,,\n,,,\n\n\" Bo \",\n".asDebugString)
// expect: list [dictionary ["name"::"Ann", "age"::"34"], dictionary ["name"::" Bo ", "age"::""]]
print(csv.parseRecords ",x\n1,2".first.keys.asDebugString)              // expect: ["", "x"]
print(csv.parseRecords "a,b\n" ++ csv.parseRecords "")                  // expect: list []

method refuse(text) { try { csv.parseRecords(text) } catch { e: csv.FormatError -> print(e.message) } }
refuse "a,b\né,\"open\n1,2"         // expect: line 2, column 3 of the text: this quote is not closed where a field ends
refuse "a,b\r1,\"open\r\"x\",2"     // expect: line 2, column 3 of the text: this quote is not closed where a field ends
refuse "a\n\"say \"hi\"\""
// expect: line 2, column 6 of the text: a quote inside a quoted field must be written twice
refuse "a,b\n\"1\n1\",2,3"          // expect: line 3, column 6 of the text: this is field 3, but the header has only 2
refuse "a,b,c\n1,2\n"       // expect: line 2, column 3 of the text: the row ends with field 2, but the header has 3
refuse "a,b,a"                      // expect: line 1, column 5 of the text: the header has the name "a" twice

print(csv.format [["a", 1 / 3, true], [], [""], 1..2, ["x;y", "q\"", " s"]])
// expect: a,0.3333333333333333,true
// expect:
// expect: ""
// expect: 1,2
// expect: "x;y","q"""," s"
// expect:

// What is written reads back the same.
random.seed 16
def scraps = ["", "", "a", "é😀", ",", ";", "\t", "\"", "\n", "\r", " ", "\uFEFF", "sep=", "\u0000"]
method scrap { scraps.at(random.integerIn 1 to(scraps.size)) }
method field { (1..random.integerIn 1 to 2).map { _ -> scrap }.joinedBy "" }
method upTo(most) of(make) { list((1..random.integerIn 0 to(most)).map { _ -> make.apply }) }
repeat 60 times {
    def rows = upTo 3 of { upTo 3 of { field } }
    def names = set(upTo 2 of { field }).add(field)
    def records = upTo 3 of { dictionary(names.map { name -> name::field }) }
    if (csv.parse(csv.format(rows)) ≠ rows) then { print(rows.asDebugString) }
    if ((csv.parse(csv.format(rows) separatedBy ";") separatedBy ";") ≠ rows) then { print(rows.asDebugString) }
    if (csv.parseRecords(csv.format(records)) ≠ records) then { print(records.asDebugString) }
}
def numbers = [0.1 + 0.2, 5e-324, 1e300, -(2 ^ 64)]
print(csv.parse(csv.format [numbers]).first.map { each -> each.asNumber } == numbers)   // expect: true

csv.write [dictionary ["a"::1, "b"::"é"], dictionary ["b"::2, "a"::3]] to "table.csv" separatedBy "\t"
show(csv.read "table.csv")                  // expect: "a" "b" / "1" "é" / "3" "2"
csv.write [["n"], ["€"]] to(io.open("old.csv", "w") encoding "windows-1252")
print(csv.readRecords(io.open("old.csv", "r") encoding "windows-1252"))     // expect: list [dictionary [n::€]]
def titled = io.open("titled.csv", "w")
titled.write "Sales of May\nn;m\n1;2\n"
titled.seek 0.nextLine
print(csv.readRecords(titled))              // expect: list [dictionary [n::1, m::2]]

method fault(action) { try { action.apply } catch { e -> print(e) } }
fault { csv.format [[1], [0 / 0]] }         // expect: RequestError: row 2 has NaN, which is no number in CSV
fault { csv.format ["ab"] }                 // expect: TypeError: row 1 must be a collection of fields, not "ab"
fault { csv.format [dictionary ["a"::1], dictionary ["b"::1]] }
// expect: RequestError: row 2 must be a dictionary with the keys of the first, ["a"]
fault { csv.parse "" separatedBy "::" }
// expect: RequestError: a separator must be one ASCII character, and no quote or line break, not "::"
(io.open("unmarked.csv", "w") encoding "utf-16le").write "a,b"
csv.read "unmarked.csv"                     // expect error: there is a NUL character; if this is UTF-16
