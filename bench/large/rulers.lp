% No two pairs of marks on a ruler are equally far apart.
K { mark(P) : place(P) } K :- marks(K).
:- mark(A), mark(B), mark(C), mark(D), A < B, C < D, (A,B) != (C,D), B-A = D-C.
