// needs: unix
import "io" as io

io.makeDirectory "top/b"
io.open("top/b/c.txt", "w").write ""
io.system "ln -s .. top/b/up; ln -s nowhere top/broken"
print(io.walk "top")                                            // expect: [top/b, top/b/c.txt, top/b/up, top/broken]
print(io.walk "top/b/".filter { path -> io.isDirectory(path) }) // expect: [top/b/up]
print(io.walk "top".filter { path -> io.isFile(path) })         // expect: [top/b/c.txt]
io.rename "top/b" to "moved"
print(io.listdir "moved")                                       // expect: [c.txt, up]
