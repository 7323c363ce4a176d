% Parcels are loaded in the order in which they arrive, at most six to a van.
1 { in(P,V) : van(V) } 1 :- parcel(P).
:- van(V), #count{ P : in(P,V) } > 6.
:- in(P,V), in(Q,W), P < Q, V > W.
