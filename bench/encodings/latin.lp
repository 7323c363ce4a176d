% Latin squares of order n that extend the given cells.
index(1..n).
{ cell(Row, Column, Symbol) : index(Symbol) } = 1 :- index(Row), index(Column).
:- index(Row), index(Symbol), #count{ Column : cell(Row, Column, Symbol) } != 1.
:- index(Column), index(Symbol), #count{ Row : cell(Row, Column, Symbol) } != 1.
:- given(Row, Column, Symbol), not cell(Row, Column, Symbol).
#defined given/3.
#show cell/3.
