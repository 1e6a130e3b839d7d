\ Two products share a line. Each run takes a set-up, and paint comes in batches of at least 30.
Maximize
 profit: 9 paint + 7 varnish - 120 paintRun - 60 varnishRun - 45 trucks
Subject To
 line: 2 paint + varnish + 10 paintRun + 5 varnishRun <= 150
 haul: paint + varnish - 25 trucks <= 0
 noPaint: paintRun = 0 -> paint <= 0
 noVarnish: varnish - 60 varnishRun <= 0
Bounds
 30 <= paint <= 80
General
 trucks
Binary
 paintRun varnishRun
Semi-Continuous
 paint
End
