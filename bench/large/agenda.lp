% Put the items of an agenda in one order, in which some must come before others.
{ before(X,Y) } :- item(X), item(Y), X != Y.
:- before(X,Y), before(Y,X).
:- item(X), item(Y), X < Y, not before(X,Y), not before(Y,X).
:- before(X,Y), before(Y,Z), X != Z, not before(X,Z).
:- needs(Y,X), not before(X,Y).
