{ follows(X,Y) } :- knows(X,Y).
:- knows(X,_), not follows(X,_).
heard(D,0) :- source(D).
heard(X,N+1) :- follows(X,Y), heard(Y,N), N < 3.
:- reporter(A), heard(A,3).
