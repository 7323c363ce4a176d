1 { feeds(P,X) : cable(P,X,_) } 1 :- site(X,_), X != 0.
&dom{ 0..C } = load(X) :- site(X,_), X != 0, capacity(C).
&sum{ D; load(Y) : feeds(X,Y) } <= load(X) :- site(X,D), X != 0.
reached(0). reached(X) :- feeds(P,X), reached(P). :- site(X,_), not reached(X).
:- budget(B), #sum{ C,P,X : feeds(P,X), cable(P,X,C) } > B.
