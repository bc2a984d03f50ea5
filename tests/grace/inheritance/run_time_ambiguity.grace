class plain { }
class sized { method size { 1 } }
method size { 2 }
class box(maker) {
    inherit maker.apply
    print(size)
}
box { plain }  // expect: 2
box { sized }  // expect error: 'size' is ambiguous
