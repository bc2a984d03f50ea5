import "language" as language

language.run ‹var x = 7; var r = new { var z = x; x = 0; var me = this }; r.w = x›
// expect: [r = β{z = 7, me = β, w = 0}]
language.run ‹var o = ! new { var a = 1 }; o.a = 2; o.b = 3›
// expect: line 1: cannot add b to a locked namespace
language.run ‹class C(a) : { var f = a; proc set(f) : this.f = f end }; var o = new C(1); o.set(3); var r = o.f›
// expect: [r = 3]
language.run ‹var o = new { private var s = 1; var t = s + 1 }; var r = o.t; r = o.s›
// expect: line 1: s is private
language.run ‹var o = new private var s = 4; proc h : this.t = s end in { var t = 0; proc g : h() end }; o.g(); var r = o.t›
// expect: [r = 4]
language.run ‹class C private var s = 1 : { }; var o = new C(); var r = o.s›
// expect: line 1: s is not bound
language.run ‹var n = 1; n.x = 2›
// expect: line 1: 1 is not an object
