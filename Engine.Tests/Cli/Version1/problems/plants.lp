\ Two plants make chairs and tables with their own hours, from one stock of wood.
Maximize
 profit: 45 north_chairs + 80 north_tables + 40 south_chairs + 90 south_tables
Subject To
 north_hours: 10 north_chairs + 15 north_tables <= 450
 south_hours: 8 south_chairs + 12 south_tables <= 360
 wood: 5 north_chairs + 20 north_tables + 5 south_chairs + 20 south_tables <= 700
End
