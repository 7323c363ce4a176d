1 { before(X,Y); before(Y,X) } 1 :- item(X), item(Y), X < Y.
#edge (X,Y) : before(X,Y).
:- needs(Y,X), not before(X,Y).
