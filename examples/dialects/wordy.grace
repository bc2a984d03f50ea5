dialect "brief"

method countDown {
    print 3
    print 2
    print 1
    print "go"
}
// expect rejected: countDown is too long
