K { mark(P) : place(P) } K :- marks(K).
:- place(D), D > 0, #count{ A : mark(A), mark(A+D) } > 1.
