// Types a long manuscript key by key, rubbing out slips and appending a cursor to the text for each redrawing.

def scale = 60
def passage = "It was late when the ferry came in, and nobody on the quay had thought to bring a lamp. "

class manuscript {
    var text is readable := ""
    var screen is readable := ""

    method press(key) {
        text := text ++ key
        redraw
    }
    method backspace {
        text := text.substringFrom 1 to(text.size - 1)
        redraw
    }
    method redraw is confidential { screen := text ++ "_" }
}

def draft = manuscript
var slips := 0
var wrapped := 0
for (1..(scale * 100)) do { sentence ->
    passage.keysAndValuesDo { column, key ->
        if (((sentence + column) % 40) == 0) then {
            draft.press "#"
            draft.backspace
            slips := slips + 1
        }
        draft.press(key)
        if ((draft.screen.size % 72) == 0) then { wrapped := wrapped + 1 }
    }
}
print "{draft.text.size} characters, {slips} slips, {wrapped} full lines"
print(draft.screen.substringFrom(draft.screen.size - 29))
