import "language" as language

// With three levels, `super` must follow the code and `this` the receiver.
language.run ‹var r = 0;
    class A : { proc p : this.hook() end; proc hook : r = 9 end };
    class B : extends A() with { proc p : super.p(); r = r * 10 + 2 end };
    class C : extends B() with { proc p : super.p(); r = r * 10 + 3 end; proc hook : r = 1 end };
    var c = new C(); c.p()›
// expect: [r = 123]

// A mix-in's `super` is whatever it is appended to.
language.run ‹class One : { var v = 1; proc p : v = v + 1 end };
    class Twice : { proc p : super.p(); super.p() end };
    var o = new One() + Twice() + Twice(); o.p(); var r = o.v›
// expect: [r = 5]

language.run ‹var o = new { proc p : super.p() end }; o.p()›
// expect: line 1: super is used in an object that extends nothing
