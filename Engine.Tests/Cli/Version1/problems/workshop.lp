\ A workshop makes chairs and tables from limited wood and hours.
Maximize
 profit: 45 chairs + 80 tables
Subject To
 wood: 5 chairs + 20 tables <= 400
 hours: 10 chairs + 15 tables <= 450
Bounds
 chairs <= 80
End
