method total(list) { var done := 0; list.do { each -> done := done + each }; done }
print(total [1, 2])  // expect: 3
