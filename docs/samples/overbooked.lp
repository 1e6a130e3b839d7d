Maximize
 profit: 45 chairs + 80 tables
Subject To
 wood: 5 chairs + 20 tables <= 400
 labour: 10 chairs + 15 tables <= 450
 order: tables >= 25
End
