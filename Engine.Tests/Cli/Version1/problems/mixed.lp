\ Its optimal basis has a column at each bound, and a row at each.
Maximize
 3 x + 2 y + z - w
Subject To
 a: x + y + w <= 6
 b: - y - 4 z >= -9
 c: y - z >= -5
Bounds
 x <= 1
End
