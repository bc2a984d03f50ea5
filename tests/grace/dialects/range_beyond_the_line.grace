dialect "far_dialect"
1
// expect rejected: beyond the line
// expect rejected: range_beyond_the_line.grace:2:2
