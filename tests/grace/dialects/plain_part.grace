print "plain"
