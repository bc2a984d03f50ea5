class builder {
    method same -> Self { self }
    method another -> Self { builder }
    method wrong -> Self { 1 }
}
print(builder.same.another)  // expect: a builder
builder.wrong                // expect error: result of 'wrong'
