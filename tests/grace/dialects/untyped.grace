dialect "requireTypes"
print "this must not run"
method run -> Done { def limit = 3 }
// expect rejected: the def 'limit' needs a type
// expect rejected: untyped.grace:3:26
