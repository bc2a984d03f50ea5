//! `gracejit check --types`, on small programs and on all the correct ones in this repository.

use expect_test::{Expect, expect};
use serde_json::Value;
use std::fs;
use std::path::{Path, PathBuf};
use std::process::{Command, Output};

fn gracejit(folder: &Path, arguments: &[&str]) -> Output {
    let mut command = Command::new(env!("CARGO_BIN_EXE_gracejit"));
    command
        .arg("check")
        .args(arguments)
        .current_dir(folder)
        .env_remove("GRACEJIT_LIBRARY");
    command.output().unwrap()
}

/// A line for each fault, and one for each of its notes.
fn faults(folder: &Path, file: &str) -> String {
    let output = gracejit(folder, &["--types", "--format", "json", file]);
    let faults: Vec<Value> = serde_json::from_slice(&output.stdout).unwrap();
    let is_rejected = faults.iter().any(|fault| fault["severity"] == "error");
    assert_eq!(output.status.code(), Some(if is_rejected { 3 } else { 0 }));
    let mut text = String::new();
    for fault in faults {
        let severity = fault["severity"].as_str().unwrap();
        let message = fault["message"].as_str().unwrap();
        text += &format!(
            "{}:{} {severity}: {message}\n",
            fault["line"], fault["column"]
        );
        for note in fault["notes"]
            .as_array()
            .unwrap()
            .iter()
            .chain([&fault["help"]])
            .filter_map(Value::as_str)
        {
            text += &format!("    {note}\n");
        }
    }
    text
}

/// The first file is the one that is checked.
fn faults_among(files: &[(&str, &str)]) -> String {
    let folder = tempfile::tempdir().unwrap();
    files
        .iter()
        .for_each(|(name, text)| fs::write(folder.path().join(name), text).unwrap());
    let (main, _) = files[0];
    faults(folder.path(), main)
}

fn check(program: &str, expected: Expect) {
    expected.assert_eq(&faults_among(&[("main.grace", program)]));
}

#[test]
fn a_fault_is_shown_in_its_line() {
    let folder = tempfile::tempdir().unwrap();
    let program = "type Named = interface { name -> String }\ndef cat: Named = object { method nmae { \"Tom\" } }";
    fs::write(folder.path().join("cat.grace"), program).unwrap();
    let output = gracejit(folder.path(), &["--types", "cat.grace"]);
    expect![[r#"
        error: the value of 'cat' must have type Named, but this is a cat
         --> cat.grace:2:18
          |
        2 | def cat: Named = object { method nmae { "Tom" } }
          |                  ^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^
          |
          = it has no method 'name'
    "#]]
    .assert_eq(&String::from_utf8(output.stderr).unwrap());
}

#[test]
fn arguments_results_and_variables() {
    check(
        r#"method double(n: Number) -> Number { n * 2 }
double "two"
def s: String = double 2
var count: Number := 0
count := true
method sign(n: Number) -> String {
    var local: Number := 1
    local := "one"
    if (n == 0) then { return 0 }
    if (n < 0) then { "minus" } else { 1 }
}
method forgetful -> Number { print "hello" }
method endless -> Number { while { true } do { return 1 } }
method failing -> Number { ProgrammingError.raise "no" }
method unfinished -> Number { ... }
method covered(b: Boolean) -> Number { if (b) then { return 1 } elseif { b.not } then { return 2 } }"#,
        expect![[r#"
            2:8 error: argument 'n' of 'double(_)' must have type Number, but this has type String
            3:17 error: the value of 's' must have type String, but this has type Number
            5:10 error: the value of 'count' must have type Number, but this has type Boolean
            8:14 error: the value of 'local' must have type Number, but this has type String
            9:31 error: the result of 'sign(_)' must have type String, but this has type Number
            10:40 error: the result of 'sign(_)' must have type String, but this has type Number
            12:30 error: the result of 'forgetful' must have type Number, but this answers only done
        "#]],
    );
}

#[test]
fn unknown_conforms_both_ways() {
    check(
        r#"method id(x) { x }
var anything := 5
anything := "five"
anything.whatever(id(3).nonsense)
var text := "text"
def n: Number = text
def s: String = id(n)
def u: Unknown = 1
def o: interface { add(x: Number) -> List⟦Number⟧ } = object { method add(x) { x } }
(2 * u).x"#,
        expect![""],
    );
}

#[test]
fn a_program_without_annotations_is_never_rejected() {
    check(
        "print(\"abc\".sise)\nprint(1 + true)",
        expect![[r#"
        1:13 warning: type String has no method 'sise'
            did you mean 'size'?
        2:11 warning: argument 'other' of '+(_)' must have type Number, but this has type Boolean
    "#]],
    );
}

#[test]
fn parameters_are_contravariant_and_results_covariant() {
    check(
        r#"type Animal = interface { name -> String }
type Dog = Animal & interface { bark -> Done }
type Breeder = interface { pair(dog: Dog) -> Animal }
def generous: Breeder = object { method pair(any: Animal) -> Dog { ... } }
type Vet = interface { pair(any: Animal) -> Dog }
def fussy: Vet = object { method pair(dog: Dog) -> Dog { dog } }
def vague: Vet = object { method pair(any: Animal) -> Animal { any } }
def shy: Vet = object { method pair(any) is confidential { any } }
def walk: Function1⟦Animal, String⟧ = { dog: Dog -> dog.name }
def call: Function1⟦Dog, String⟧ = { any: Animal -> any.name }
call.apply(3)
class fish -> Dog { method swim { } }"#,
        expect![[r#"
            6:18 error: the value of 'fussy' must have type Vet, but this is a fussy
                its method 'pair(_)' takes only Dog, but may be given Animal
            7:18 error: the value of 'vague' must have type Vet, but this is a vague
                its method 'pair(_)' answers Animal, but must answer Dog
            8:16 error: the value of 'shy' must have type Vet, but this is a shy
                its method 'pair(_)' is confidential
            9:39 error: the value of 'walk' must have type Function1⟦Animal, String⟧, but this has type Function1⟦Dog, String⟧
                its method 'apply(_)' takes only Dog, but may be given Animal
            11:12 error: argument 'a' of 'apply(_)' must have type Dog, but this has type Number
                it lacks the methods 'name', 'bark'
            12:7 error: the result of 'fish' must have type Dog, but this is a fish
                it lacks the methods 'name', 'bark'
        "#]],
    );
}

#[test]
fn variable_parts_are_sequences() {
    check(
        r#"method plot(title: String) *(x(xs: Number) | label(labels: String)) ?scale(factor: Number) -> Number {
    def nested: Sequence⟦Sequence⟦Number⟧⟧ = xs
    def flat: Sequence⟦String⟧ = labels
    def one: Number = factor
    factor.first
}
plot "a" x 1 label "b" x 2 scale 3
plot "a" x 1 label 2 x "c"
method sum(*terms: Number) -> String { terms.first }
sum(1, 2, "three")"#,
        expect![[r#"
            3:34 error: the value of 'flat' must have type Sequence⟦String⟧, but this has type Sequence⟦Sequence⟦String⟧⟧
            4:23 error: the value of 'one' must have type Number, but this has type Sequence⟦Number⟧
            8:20 error: argument 'labels' of 'plot(_) *(x(_) | label(_)) ?scale(_)' must have type String, but this has type Number
            8:24 error: argument 'xs' of 'plot(_) *(x(_) | label(_)) ?scale(_)' must have type Number, but this has type String
            9:40 error: the result of 'sum(*_)' must have type String, but this has type Number
            10:11 error: argument 'terms' of 'sum(*_)' must have type Number, but this has type String
        "#]],
    );
}

#[test]
fn generalised_signatures_in_interfaces() {
    check(
        r#"type Mixed = interface { a(n: Number) *(b(s: String) | c(t: Boolean)) -> Number }
type Ordered = interface { a(n: Number) *b(s: String) *c(t: Boolean) -> Number }
method narrow(m: Mixed) -> Ordered { m }
method widen(o: Ordered) -> Mixed { o }
method swap(m: Mixed) -> interface { a(n: Number) c(s: String) } { m }
method ask(o: Ordered) {
    o.a 1 b "x" c true
    o.a 1 c true b "x"
    o.a 1 b 2
}"#,
        expect![[r#"
            4:37 error: the result of 'widen(_)' must have type Mixed, but this has type Ordered
                'a(_) *(b(_) | c(_))' allows the request 'a(_)c(_)b(_)', which its method 'a(_) *b(_) *c(_)' does not take
            5:68 error: the result of 'swap(_)' must have type interface { a(_)c(_) }, but this has type Mixed
                its method 'a(_)c(_)' takes only Boolean, but may be given String
            8:18 error: 'a(_)c(_)b(_)' does not match 'a(_) *b(_) *c(_)': expected c(_), but saw b(_)
            9:13 error: argument 's' of 'a(_) *b(_) *c(_)' must have type String, but this has type Number
        "#]],
    );
}

#[test]
fn recursive_interfaces() {
    check(
        r#"type Chain = interface { value -> Number; next -> Chain }
type Even = interface { value -> Number; next -> Odd }
type Odd = interface { value -> Number; next -> Even }
type Broken = interface { value -> Number; next -> interface { value -> String; next -> Broken } }
method same(e: Even) -> Chain { e }
method differs(b: Broken) -> Chain { b }
type Copyable = interface { copy -> Self }
method twice(c: Copyable & Chain) -> String { c.copy.copy.next.value }"#,
        expect![[r#"
            6:38 error: the result of 'differs(_)' must have type Chain, but this has type Broken
                its method 'next' answers interface { value; next }, but must answer Chain
            8:47 error: the result of 'twice(_)' must have type String, but this has type Number
        "#]],
    );
}

#[test]
fn variants_intersections_unions_and_differences() {
    check(
        r#"type S = interface { m -> Number; n }
type T = interface { m -> String; k }
method common(u: interface { m }) -> S | T { u }
method either(v: S | T) -> Number | String {
    v.n
    v.m
}
method one(v: Number | String) -> Number { v }
method tested(v: Number | String) -> Number {
    match (v) case { _: Number -> v.sqrt } case { s: String -> s.sqrt }
}
method both(v: S & T) -> T {
    v.n
    v
}
method rest(sum: S + T, less: S - interface { n }) -> Number {
    sum.m
    sum.k
    less.n
    less.m
}"#,
        expect![[r#"
            3:46 error: the result of 'common(_)' must have type S | T, but this has type interface { m }
                it has no method 'n'
            5:7 error: not every kind of S | T has a method 'n'
                use 'match' to find out which kind this is
            8:44 error: the result of 'one(_)' must have type Number, but this has type Number | String
            10:66 error: type String has no method 'sqrt'
            18:9 error: type S + T has no method 'k'
            19:10 error: type S - interface { n } has no method 'n'
        "#]],
    );
}

#[test]
fn generics() {
    check(
        r#"class box⟦T⟧(first: T) {
    var item: T is public := first
    method wrong -> T { 3 }
    method measure { item.size }
}
def numbers = box⟦Number⟧(1)
numbers.item := "one"
box⟦String⟧(1)
box(1).item.anything
class labelled { inherit box⟦String⟧("label") }
def n: Number = labelled.item
type Sized = interface { size -> Number }
method longer⟦T where T <: Sized⟧(a: T, b: T) -> T { if (a.size > b.size) then { a } else { b } }
longer⟦String⟧("a", "b").asUpper
longer⟦Number⟧(1, 2)"#,
        expect![[r#"
            3:25 error: the result of 'wrong' must have type T, but this has type Number
                T is a type parameter, so it could be any type
            4:27 error: type T may have no method 'size'
                say what it needs with 'where T <: ...'
            7:17 error: the value of 'item' must have type Number, but this has type String
            8:13 error: argument 'first' of 'box(_)' must have type String, but this has type Number
            11:17 error: the value of 'n' must have type Number, but this has type String
            15:8 error: this type argument breaks the condition 'T <: Sized': Number does not conform to Sized
                it has no method 'size'
        "#]],
    );
}

#[test]
fn the_standard_library() {
    check(
        r#"import "date" as date
def names: List⟦String⟧ = list⟦String⟧.empty
names.add 3
names.push("Ann").size
names.sorted.first.asUper
def objects: Collection⟦Object⟧ = names
def wider: List⟦Object⟧ = names
def mixed: Sequence⟦Number⟧ = [1, "two"]
for (names) do { each: Number -> print(each) }
def ages: Dictionary⟦String, Number⟧ = dictionary.empty
ages.at 1 put 2
def p: Point = 2 * (1 @ 2)
if (names.size) then { }
while (names.isEmpty) do { }
try { 1 + true } catch { e: TypeError -> e.mesage }
names.keysAndValuesDo { each -> print(each) }
def year: String = date.now.year"#,
        expect![[r#"
            3:11 error: argument 'element' of 'add(_)' must have type String, but this has type Number
            5:20 error: type String has no method 'asUper'
                did you mean 'asUpper'?
            7:27 error: the value of 'wider' must have type List⟦Object⟧, but this has type List⟦String⟧
            8:31 error: the value of 'mixed' must have type Sequence⟦Number⟧, but this has type Sequence⟦Number | String⟧
            9:16 error: the body of this loop must have type Function1⟦String, Unknown⟧, but this has type Function1⟦Number, Done⟧
                its method 'apply(_)' takes only Number, but may be given String
            11:9 error: argument 'key' of 'at(_)put(_)' must have type String, but this has type Number
            13:5 error: argument 'condition' of 'if(_) then(_) *(elseif(_) then(_)) ?else(_)' must have type Condition, but this has type Number
                give it a Boolean, or a block that answers one
            14:8 error: argument 'condition' of 'while(_)do(_)' must have type Predicate0, but this has type Boolean
                write it in braces, to make it a block
            15:11 error: argument 'other' of '+(_)' must have type Number, but this has type Boolean
            15:44 error: type ExceptionPacket has no method 'mesage'
                did you mean 'message'?
            16:23 error: argument 'action' of 'keysAndValuesDo(_)' must have type Function2⟦Number, String, Unknown⟧, but this has type Function1⟦Unknown, Done⟧
                the block needs 2 parameters
            17:20 error: the value of 'year' must have type String, but this has type Number
        "#]],
    );
}

#[test]
fn imported_modules_and_dialects() {
    let shapes = r#"type Shape = interface { area -> Number }
class square(side: Number) -> Shape { method area -> Number { side * side } }
trait scalable⟦T⟧ { method scale(factor: T) { } }"#;
    let loud = "import \"standardBundle\" as base\nuse base.open\nmethod shout(text: String) { }";
    let main = r#"dialect "loud"
import "shapes" as shapes
import "shapes" as typed: interface { circle(radius) }
def s: shapes.Shape = shapes.square "wide"
shout(s.area)
object { use shapes.scalable⟦Number⟧ }.scale "up""#;
    expect![[r#"
        3:8 error: 'typed' must have type interface { circle(_) }, but this is the "shapes" module
            it has no method 'circle(_)'
        4:37 error: argument 'side' of 'square(_)' must have type Number, but this has type String
        5:7 error: argument 'text' of 'shout(_)' must have type String, but this has type Number
        6:46 error: argument 'factor' of 'scale(_)' must have type Number, but this has type String
    "#]]
    .assert_eq(&faults_among(&[
        ("main.grace", main),
        ("shapes.grace", shapes),
        ("loud.grace", loud),
    ]));
}

#[test]
fn an_override_is_compared_with_what_it_overrides() {
    check(
        r#"type Animal = interface { name -> String }
type Dog = Animal & interface { bark -> Done }
class vet⟦T⟧ {
    var fee: Number is public := 1
    method treat(any: Animal) -> Animal { any }
    method note(entry: T) { }
    method copy -> Self { self }
    method book(day) *at(hour) { }
    class assistant { method help { } }
}
class good {
    inherit vet⟦String⟧
    method treat(any) -> Dog is override { ... }
    method note(entry: String) { }
    method copy -> Self { self }
    method book(day) *at(hour) ?urgent() { urgent.not }
    class assistant { }
}
class bad {
    inherit vet⟦String⟧
    var fee: String is public := "none"
    method treat(dog: Dog) -> Animal { dog }
    method note(entry: Number) { }
    method copy is confidential { self }
    method book(day) ?at(hour) { }
    method asString -> Number { 1 }
}
trait sized { method size -> Number is required }
trait wordy { method size -> String { "big" } }
object { use sized; use wordy }
object { use sized; def size = "big" }
object { use sized; def size = 3 }
object { use wordy exclude size; method size -> Number { 3 } }"#,
        expect![[r#"
            21:9 error: 'fee' answers String, but the method of a vet that it overrides answers Number
            22:12 error: 'treat(_)' takes only Dog, but the method of a vet that it overrides takes Animal
            23:12 error: 'note(_)' takes only Number, but the method of a vet that it overrides takes String
            24:12 error: 'copy' is confidential, but the method of a vet that it overrides is public
            25:12 error: 'book(_) ?at(_)' does not take the request 'book(_)at(_)at(_)', but the method of a vet that it overrides does
            26:12 error: 'asString' answers Number, but the default method that it overrides answers String
            30:25 error: 'size' answers String, but the method of a sized that it overrides answers Number
            31:25 error: 'size' answers String, but the method of a sized that it overrides answers Number
        "#]],
    );
}

#[test]
fn a_confidential_field_satisfies_no_interface() {
    check(
        r#"type Named = interface { name -> String }
def hidden: Named = object { def name = "Tom" }
def shown: Named = object { var name is readable := "Tom" }"#,
        expect![[r#"
            2:21 error: the value of 'hidden' must have type Named, but this is a hidden
                its method 'name' is confidential
        "#]],
    );
}

#[test]
fn a_def_has_the_type_of_its_value() {
    let main = r#"import "limits" as limits
method early -> String { later }
def later = limits.most + 1
def words = ["a", "b"]
words.first.sise
class box⟦T⟧(item: T) { def get is public = { item } }
def n: Number = box⟦String⟧("a").get.apply
def s: String = box⟦String⟧("a").get.apply
class template { def default = false; method size -> Number { default.size } }
class filled { inherit template; def default = "text" }
def chicken = egg.size
def egg = chicken.size
method flags(x) ?loud() *again() -> String { if (loud) then { again } else { loud } }"#;
    let limits = "def base = 2\ndef most is public = base * 5";
    expect![[r#"
        2:26 error: the result of 'early' must have type String, but this has type Number
        5:13 error: type String has no method 'sise'
            did you mean 'size'?
        7:17 error: the value of 'n' must have type Number, but this has type String
        13:63 error: the result of 'flags(_) ?loud() *again()' must have type String, but this has type Number
        13:78 error: the result of 'flags(_) ?loud() *again()' must have type String, but this has type Boolean
    "#]].assert_eq(&faults_among(&[
        ("main.grace", main),
        ("limits.grace", limits),
    ]));
}

#[test]
fn long_chains_of_constants_are_given_up() {
    let link = |index| format!("def c{index} = [c{0}, {{ c{0} }}]\n", index + 1);
    let chain: String = (0..3000).map(link).collect();
    check(
        &format!("{chain}def c3000 = 1\ndef last: String = c2999.first"),
        expect![[r#"
            3002:20 error: the value of 'last' must have type String, but this has type Number | Function0⟦Number⟧
        "#]],
    );
}

#[test]
fn a_library_value_has_its_yielding_methods() {
    check(
        r#"import "matrix" as matrix
import "gUnit" as gUnit
method fill(m: matrix.Matrix, s: Set⟦Number⟧, suite: gUnit.TestSuite) {
    dictionary.empty.addAll []
    s.anyone
    suite.testAt "first"
    suite.testAt 1
    m.anyone
}"#,
        expect![[r#"
            7:18 error: argument 'sought' of 'testAt(_)' must have type String, but this has type Number
            8:7 error: type Matrix has no method 'anyone'
        "#]],
    );
}

#[test]
fn faults_of_names_and_of_types_come_together_and_once() {
    check(
        "def o = object { method m(n: Number) { } }\no.missing\no.m(nowhere)\no.m \"text\"",
        expect![[r#"
            2:3 error: an o has no method 'missing'
            3:5 error: there is no variable or method 'nowhere'
            4:5 error: argument 'n' of 'm(_)' must have type Number, but this has type String
        "#]],
    );
}

#[test]
fn types_that_unfold_for_ever_are_given_up() {
    let mut program = String::from(
        r#"type Loop = Loop
type Wide⟦X⟧ = Wide⟦List⟦X⟧⟧ & Wide⟦Set⟦X⟧⟧
type A⟦X⟧ = interface { left -> A⟦List⟦X⟧⟧; right -> A⟦Set⟦X⟧⟧ }
type B⟦X⟧ = interface { left -> B⟦Set⟦X⟧⟧; right -> B⟦List⟦X⟧⟧ }
method grow(a: A⟦Number⟧) -> B⟦String⟧ { a }
method spin⟦T where T <: T⟧(t: T, l: Loop) -> Wide⟦Number⟧ { t.m(l.m) }
type V0 = interface { a } | interface { b }
"#,
    );
    for level in 1..300 {
        program += &format!(
            "type V{level} = V{0} & (V{0} | interface {{ m{level} }})\n",
            level - 1
        );
    }
    program += "method last(v: V299) -> V298 { v }\ndef stillChecked: Number = \"text\"";
    check(
        &program,
        expect![[r#"
        308:28 error: the value of 'stillChecked' must have type Number, but this has type String
    "#]],
    );
}

fn programs_under(path: &Path, found: &mut Vec<PathBuf>) {
    if path.is_dir() {
        fs::read_dir(path)
            .unwrap()
            .for_each(|entry| programs_under(&entry.unwrap().path(), found));
    } else if path
        .extension()
        .is_some_and(|extension| extension == "grace")
    {
        found.push(path.into());
    }
}

#[test]
fn the_examples_and_benchmarks_raise_no_alarm() {
    let root = Path::new(env!("CARGO_MANIFEST_DIR"));
    let mut programs = Vec::new();
    [
        "examples",
        "benchmarks",
        "tests/grace/types/typed_library.grace",
    ]
    .iter()
    .for_each(|folder| programs_under(&root.join(folder), &mut programs));
    assert!(programs.len() > 20);
    for program in programs {
        let report = |flags: &[&str]| {
            String::from_utf8(
                gracejit(root, &[flags, &[program.to_str().unwrap()]].concat()).stderr,
            )
            .unwrap()
        };
        assert_eq!(report(&["--types"]), report(&[]));
    }
}
