// A widget whose options are parts of one method name, after section 4.3 of "From APIs to Languages:
// Generalising Method Names". The name itself says which options go together and which exclude each
// other, so the body checks nothing: a button has a label or an icon, and only an image has a position.

class button(action: Procedure0)
        (label(text: String) ?(image(picture: String) ?position(side: String)) | icon(iconName: String, points: Number))
        ?border(style: String)
        *shortcut(keys: String) {

    method click { action.apply }

    method asString {
        var face := ""
        for (iconName) and (points) do { name, size -> face := "icon {name} at {size}pt" }
        text.do { words ->
            face := words
            for (picture.first) and (side.first) do { file, place ->
                def isRight = place.contains "right"
                face := if (isRight) then { "{words} <{file}>" } else { "<{file}> {words}" }
            }
        }
        def framed = if (style.contains "none") then { face } else { "[ {face} ]" }
        keys.fold { shown, key -> "{shown} ({key})" } startingWith(framed)
    }
}

def save = button { print "saved" }
    label "Save"
    image "disk.png"
    position "right"
    shortcut "Ctrl+S"
    shortcut "F2"

print(save)                                                     // expect: [ Save <disk.png> ] (Ctrl+S) (F2)
save.click                                                      // expect: saved
print(button { } label "Open" image "folder.png")               // expect: [ <folder.png> Open ]
print(button { } icon("bin", 16) border "none")                 // expect: icon bin at 16pt

method refusalOf(request) {
    try { request.apply } catch { _: NoSuchMethod -> "refused" }
}

print(refusalOf { self.button { } label "Save" position "right" })   // expect: refused
print(refusalOf { self.button { } label "Save" icon("disk", 16) })   // expect: refused
print(refusalOf { self.button { } border "none" })                   // expect: refused
