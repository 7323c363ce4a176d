% Each site is cabled to one other, towards the hub. A cable carries all the demand behind it.
1 { feeds(P,X) : cable(P,X,_) } 1 :- site(X,_), X != 0.
load(X,L) :- site(X,D), L = #sum{ D,own; M,Y : feeds(X,Y), load(Y,M) }.
:- load(X,L), X != 0, capacity(C), L > C.
:- budget(B), #sum{ C,P,X : feeds(P,X), cable(P,X,C) } > B.
