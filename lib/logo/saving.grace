// Writes a drawing to PROGRAM.svg, unless that is someone else's file.
//
// The last line of a drawing has a checksum of the rest. So a drawing that has been edited is someone else's too.

import "io" as io
import "sys" as sys

var announced := ""

method save(svg: String) -> Done {
    def path = freePath
    def file = io.open(path, "w")
    file.write(svg ++ sealOf(svg))
    file.close
    if (path == announced) then { return done }
    announced := path
    def reason = if (path == "{stem}.svg") then { "" } else { ", since {stem}.svg is not one that logo made" }
    io.error.write "logo: the drawing is in {path}{reason}\n"
}

// A program that is in no file has a name such as `<stdin>`.
method stem is confidential {
    def name = sys.argv.first
    if (name.isEmpty || name.startsWith "<") then { "drawing" } else { name }
}

method freePath is confidential {
    var path := "{stem}.svg"
    var attempt := 1
    while { io.exists(path) && { isOurs(path).not } } do {
        attempt := attempt + 1
        path := "{stem}-{attempt}.svg"
    }
    path
}

method isOurs(path) is confidential {
    try {
        def file = io.open(path, "r") encoding "latin1"
        def text = file.read
        file.close
        def svg = text.substringFrom 1 to(text.lastIndexOf "<!--" ifAbsent { return false } - 1)
        text == (svg ++ sealOf(svg))
    } catch { _: io.IoException -> false }
}

method sealOf(svg) is confidential {
    def checksum = svg.fold { sum, each -> (sum * 257 + each.ord) % 1000000007 } startingWith 0
    "<!-- Drawn by the logo dialect of gracejit, which may replace it. Checksum: {checksum} -->\n"
}
