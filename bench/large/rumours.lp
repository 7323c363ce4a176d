% Everyone follows someone, but no rumour may get from a source to a reporter in three steps.
{ follows(X,Y) } :- knows(X,Y).
:- knows(X,_), not follows(X,_).
:- reporter(A), follows(A,B), follows(B,C), follows(C,D), source(D).
