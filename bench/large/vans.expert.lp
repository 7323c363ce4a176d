1 { in(P,V) : van(V) } 1 :- parcel(P).
:- van(V), #count{ P : in(P,V) } > 6.
after(P,V-1) :- in(P,V), V > 1.
after(P,V-1) :- after(P,V), V > 1.
:- after(P,V), in(P+1,V).
