dialect "staged"
print "part"
method answer { 1 }
