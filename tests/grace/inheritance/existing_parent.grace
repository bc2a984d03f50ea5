var made := object { }
object { inherit made }  // expect error: fresh object
