import "query" as query

def words = ["pear", "fig", "plum", "apple", "kiwi", "yam"]

print(query.from(words) Select { w -> w.size })
// expect: [4, 3, 4, 5, 4, 3]
print(query.from(words) Where { w -> w.size > 3 } Where { w -> w.startsWith "p" } Select { w -> w })
// expect: [pear, plum]
print(query.from(words) OrderBy { w -> w.size } Select { w -> w })
// expect: [fig, yam, pear, plum, kiwi, apple]
print(query.from(words) OrderBy { w -> w.size } ThenBy { w -> w.first } ThenBy { w -> query.descending(w) } Select { w -> w })
// expect: [fig, yam, kiwi, plum, pear, apple]
print(query.from(words) OrderBy { w -> w } GroupBy { w -> w.size })
// expect: [5::[apple], 3::[fig, yam], 4::[kiwi, pear, plum]]
print(query.from [] OrderBy { w -> w } GroupBy { w -> w })
// expect: []

method misuse(q) { q.from(words) ThenBy { w -> w } Select { w -> w } }
misuse(query)
// expect error: ThenBy
