def mail = object { method send(text) +to(person) ?copying(other) { } }
mail.send "hi" to "Ada" signed "Bob"  // expect error: expected to(_) or copying(_), but saw signed(_)
